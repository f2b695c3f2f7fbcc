/** The envelope that certificates, requests and CRLs share: a body, an algorithm and a signature. */

import {
  type AlgorithmIdentifier,
  decodeAlgorithmIdentifier,
  encodeAlgorithmIdentifier,
} from '../der/algorithm-identifier';
import { type BitString, type Decoder, DerReader } from '../der/reader';
import * as der from '../der/writer';
import type { PublicKey } from '../keys/key';
import { type Signer, signMessage } from '../keys/signing';
import { signatureIdentifier, verifySignature } from './signature-algorithms';

export interface Signed {
  /** The whole object, as it was read. */
  readonly der: Buffer;
  /** The body that the signature covers, as it was read. */
  readonly signedBytes: Buffer;
  readonly signatureAlgorithm: AlgorithmIdentifier;
  readonly signature: BitString;
}

export function decodeSigned<Body extends object>(bytes: Buffer, decodeBody: Decoder<Body>): Body & Signed {
  const whole = new DerReader(bytes).element();
  return new DerReader(whole).sequence((fields) => {
    const [body, signedBytes] = fields.capture(decodeBody);
    const signatureAlgorithm = decodeAlgorithmIdentifier(fields);
    return Object.assign(body, { der: whole, signedBytes, signatureAlgorithm, signature: fields.bitString() });
  });
}

export function encodeSigned(body: Buffer, algorithm: AlgorithmIdentifier, signature: Buffer): Buffer {
  return der.sequence(body, encodeAlgorithmIdentifier(algorithm), der.bitString(signature));
}

/** Signs a body, which may itself need to name the algorithm. */
export function signBody(signer: Signer, encodeBody: (algorithm: AlgorithmIdentifier) => Buffer): Buffer {
  const algorithm = signatureIdentifier(signer);
  const body = encodeBody(algorithm);
  return encodeSigned(body, algorithm, signMessage(body, signer));
}

export function isSignedBy({ signatureAlgorithm, signature, signedBytes }: Signed, key: PublicKey): boolean {
  return signature.unusedBits === 0 && verifySignature(signatureAlgorithm, signature.bytes, signedBytes, key);
}
