/** Message digests and HMAC (RFC 2104). */

import { createHash, createHmac, hash } from 'node:crypto';
import type { DigestName } from '../digests';

/** A digest that takes its message in pieces. It is spent once `digest` is called. */
export interface RunningHash {
  update(bytes: Buffer): void;
  digest(): Buffer;
}

/** With a key, the digest is an HMAC. */
export function startHash(name: DigestName, key?: Buffer): RunningHash {
  return key === undefined ? createHash(name) : createHmac(name, key);
}

/** The digest or HMAC of a whole message, as hex digits or as a string of one character for each byte. */
export function hashToText(name: DigestName, message: Buffer, form: 'hex' | 'binary', key?: Buffer): string {
  return key === undefined ? hash(name, message, form) : createHmac(name, key).update(message).digest(form);
}
