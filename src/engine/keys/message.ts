/** What is signed: bytes at hand, or a stream too large to hold. */

import { createHash, hash } from 'node:crypto';
import type { DigestName } from '../digests';

export interface ByteStream {
  forEachPiece(consume: (piece: Buffer) => void): void;

  /** For Ed25519, which goes over its message twice (RFC 8032 5.1.6). */
  readWhole(): Buffer;
}

export type Signable = Buffer | ByteStream;

export function wholeOf(message: Signable): Buffer {
  return Buffer.isBuffer(message) ? message : message.readWhole();
}

/** Gives `sink` back once it has had the whole stream. */
export function pourInto<Sink extends { update(piece: Buffer): unknown }>(sink: Sink, stream: ByteStream): Sink {
  stream.forEachPiece((piece) => sink.update(piece));
  return sink;
}

export function digestOf(digest: DigestName, message: Signable): Buffer {
  return Buffer.isBuffer(message) ? hash(digest, message, 'buffer') : pourInto(createHash(digest), message).digest();
}
