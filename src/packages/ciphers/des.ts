import {
  BlockCipher,
  type CipherMode,
  DES_BLOCK_LENGTH,
  DES_KEY_LENGTH,
  isWeakDesKey,
} from '#engine/symmetric/block-cipher';
import type { NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { str, type Value } from '#tcl/values/value';
import { cipherCommands } from './commands';
import { padWithZeros, type Session } from './scheme';

const MODES: readonly CipherMode[] = ['ecb', 'cbc', 'cfb', 'ofb'];

export const des: NativePackage = {
  commands: cipherCommands({
    namespace: '::DES',
    command: 'des',
    blockLength: DES_BLOCK_LENGTH,
    modes: MODES,
    flags: { '-hex': 'Gives hex digits.', '-weak': 'Accepts a weak key.' },
    initUsage: 'mode key iv ?weak?',
    start,
    modernize,
  }),
};

/** Before version 1.0, `-mode` was `encode` or `decode`, always in ECB, and any key was filled with zeros. */
function modernize(options: Map<string, Value>): void {
  const mode = str(options.get('-mode') ?? '');
  if ('ecb'.startsWith(mode) || !('encode'.startsWith(mode) || 'decode'.startsWith(mode))) return;
  const key = str(options.get('-key') ?? '');
  options.set('-key', key.padEnd(Math.ceil(key.length / DES_KEY_LENGTH) * DES_KEY_LENGTH, '\0'));
  options
    .set('-mode', 'ecb')
    .set('-weak', '')
    .set('-dir', mode.startsWith('e') ? 'encrypt' : 'decrypt');
}

function start(modeName: string, key: Buffer, iv: Buffer, allowsWeakKey: boolean): Session {
  const keys = splitKey(key);
  const weak = allowsWeakKey ? -1 : keys.findIndex(isWeakDesKey);
  if (weak >= 0) throw new TclError(`Key ${weak + 1} is weak!`);
  const mode = MODES.find((candidate) => candidate === modeName);
  if (mode === undefined) throw new TclError('Mode must be ecb, cbc, cfb, or ofb.');
  const cipher = BlockCipher.des(keys, mode, iv);
  return {
    run(direction, data) {
      // Checked only now, because a script may give Init no vector and call Reset before each message.
      if (mode !== 'ecb' && cipher.iv.length !== DES_BLOCK_LENGTH) {
        throw new TclError('invalid initialization vector size: the initialization vector must be 8 bytes');
      }
      return cipher.run(direction, wholeBlocks(data, mode));
    },
    reset(newIv) {
      cipher.iv = newIv;
    },
  };
}

/** Three keys or more make triple DES. Of two, tcllib uses only the first, and its data must stay readable. */
function splitKey(key: Buffer): Buffer[] {
  if (key.length === 0 || key.length % DES_KEY_LENGTH !== 0) {
    throw new TclError(
      `invalid key length of ${key.length * 8} bits: DES requires 64 bit keys (56 bits plus parity bits)`,
    );
  }
  const length = key.length >= 3 * DES_KEY_LENGTH ? 3 : 1;
  return Array.from({ length }, (_, index) => key.subarray(index * DES_KEY_LENGTH, (index + 1) * DES_KEY_LENGTH));
}

function wholeBlocks(data: Buffer, mode: CipherMode): Buffer {
  if (mode === 'ecb' || mode === 'cbc') {
    if (data.length === 0) throw new TclError('invalid message size: the message may not be empty');
    return padWithZeros(data, DES_BLOCK_LENGTH);
  }
  if (data.length % DES_BLOCK_LENGTH === 0) return data;
  throw new TclError('Data length (in bits) is not an integral number of kbits.');
}
