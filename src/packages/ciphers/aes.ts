import { AES_BLOCK_LENGTH, AES_KEY_LENGTHS, BlockCipher } from '#engine/symmetric/block-cipher';
import type { NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { exportCommands } from '../common/exports';
import { cipherCommands } from './commands';
import type { Session } from './scheme';

export const aes: NativePackage = {
  commands: cipherCommands({
    namespace: '::aes',
    command: 'aes',
    blockLength: AES_BLOCK_LENGTH,
    modes: ['ecb', 'cbc'],
    flags: { '-hex': 'Gives hex digits.' },
    initUsage: 'mode key iv',
    start,
    checkIvOption(iv) {
      if (iv.length !== AES_BLOCK_LENGTH) throw new TclError('invalid value for -iv: must be 16 bytes long');
    },
  }),
  setup: (interp) => exportCommands(interp, '::aes', 'aes'),
};

function start(mode: string, key: Buffer, iv: Buffer): Session {
  if (mode === 'cfb' || mode === 'ofb') throw new TclError(`${mode} mode not implemented`);
  if (mode !== 'ecb' && mode !== 'cbc') throw new TclError(`invalid mode "${mode}": must be one of ecb or cbc.`);
  if (!AES_KEY_LENGTHS.includes(key.length)) {
    throw new TclError(`invalid key size "${key.length * 8}": must be one of 128, 192 or 256.`);
  }
  const cipher = BlockCipher.aes(key, mode, firstBlock(iv));
  return {
    run(direction, data) {
      if (data.length % AES_BLOCK_LENGTH !== 0) throw new TclError('invalid block size: AES requires 16 byte blocks');
      return cipher.run(direction, data);
    },
    reset(newIv) {
      cipher.iv = firstBlock(newIv);
    },
  };
}

/** Scripts pass a whole digest as the vector, and tcllib takes its start. */
function firstBlock(iv: Buffer): Buffer {
  if (iv.length < AES_BLOCK_LENGTH) throw new TclError('invalid initialization vector: must be 16 bytes');
  return iv.subarray(0, AES_BLOCK_LENGTH);
}
