/** AES and DES in the modes of NIST SP 800-38A, on whole blocks and with no padding. */

import { createCipheriv, createDecipheriv } from 'node:crypto';

export type CipherMode = 'ecb' | 'cbc' | 'cfb' | 'ofb';
export type Direction = 'encrypt' | 'decrypt';

export const AES_BLOCK_LENGTH = 16;
export const AES_KEY_LENGTHS: readonly number[] = [16, 24, 32];
export const DES_BLOCK_LENGTH = 8;
export const DES_KEY_LENGTH = 8;

/** The keys under which DES is its own inverse (NIST SP 800-67 3.3.2). */
const WEAK_DES_KEYS = [0x0101010101010101n, 0x1f1f1f1f0e0e0e0en, 0xe0e0e0e0f1f1f1f1n, 0xfefefefefefefefen];
const PARITY_BITS = 0x0101010101010101n;

export function isWeakDesKey(key: Buffer): boolean {
  const bits = key.readBigUInt64BE() | PARITY_BITS;
  return WEAK_DES_KEYS.some((weak) => (weak | PARITY_BITS) === bits);
}

/** A key and a chaining value, which each call leaves ready for the next. */
export class BlockCipher {
  private constructor(
    private readonly algorithm: string,
    private readonly key: Buffer,
    private readonly mode: CipherMode,
    public iv: Buffer,
  ) {}

  static aes(key: Buffer, mode: CipherMode, iv: Buffer): BlockCipher {
    return new BlockCipher(`aes-${key.length * 8}`, key, mode, iv);
  }

  /** Takes one key, or the three of triple DES. */
  static des(keys: readonly Buffer[], mode: CipherMode, iv: Buffer): BlockCipher {
    // OpenSSL 3 withholds single DES, but triple DES with one key three times is the same cipher.
    const [first, second = first, third = first] = keys;
    return new BlockCipher('des-ede3', Buffer.concat([first, second, third]), mode, iv);
  }

  /** `blocks` must be whole blocks, and `iv` one block unless the mode is ECB. */
  run(direction: Direction, blocks: Buffer): Buffer {
    if (blocks.length === 0) return blocks;
    const create = direction === 'encrypt' ? createCipheriv : createDecipheriv;
    const cipher = create(`${this.algorithm}-${this.mode}`, this.key, this.mode === 'ecb' ? null : this.iv);
    const output = cipher.setAutoPadding(false).update(blocks);
    if (this.mode !== 'ecb') this.chain(direction, blocks.subarray(-this.iv.length), output.subarray(-this.iv.length));
    return output;
  }

  /** OFB goes on from its last block of key stream, and the others from their last of ciphertext. */
  private chain(direction: Direction, lastInput: Buffer, lastOutput: Buffer): void {
    const lastCiphertext = direction === 'encrypt' ? lastOutput : lastInput;
    this.iv = Buffer.from(this.mode === 'ofb' ? lastInput.map((byte, at) => byte ^ lastOutput[at]) : lastCiphertext);
  }
}
