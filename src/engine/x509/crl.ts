/** Reading certificate revocation lists (RFC 5280 5.1). */

import { type AlgorithmIdentifier, decodeAlgorithmIdentifier } from '../der/algorithm-identifier';
import type { DerReader } from '../der/reader';
import { constructed, Tag } from '../der/tags';
import type { Seconds } from '../der/time';
import { readObject } from '../pem/input';
import {
  CRL_EXTENSIONS,
  decodeCertificateIssuer,
  decodeIssuingDistributionPoint,
  decodeReason,
  decodeValue,
  ENTRY_EXTENSIONS,
  type IssuingDistributionPoint,
  type RevocationReason,
} from './extensions/crl-extensions';
import { decodeExtensions, type Extension } from './extensions/extension';
import type { GeneralName } from './general-name';
import { decodeName, type Name } from './name';
import { decodeSigned, type Signed } from './signed';

export interface Revocation {
  readonly serialNumber: bigint;
  readonly revocationDate: Seconds;
  readonly reason?: RevocationReason;
  /** When the key is thought to have been lost, if that was earlier. */
  readonly invalidityDate?: Seconds;
}

export interface CrlEntry extends Revocation {
  /** Who issued the certificate, as this entry or the nearest before it says; absent for the CRL's issuer (5.3.3). */
  readonly certificateIssuer?: readonly GeneralName[];
  readonly extensions: readonly Extension[];
}

interface CrlBody {
  /** Counted from 1, as people say it. */
  readonly version: number;
  /** The copy of `signatureAlgorithm` that the signature covers. */
  readonly signedAlgorithm: AlgorithmIdentifier;
  readonly issuer: Name;
  readonly thisUpdate: Seconds;
  readonly nextUpdate?: Seconds;
  readonly entries: readonly CrlEntry[];
  /** In their order, those that the fields below come from included. */
  readonly extensions: readonly Extension[];
  readonly number?: bigint;
  /** Only a delta CRL has this: the number of the complete CRL from which it lists the changes (5.2.4). */
  readonly baseNumber?: bigint;
  readonly scope?: IssuingDistributionPoint;
}

export type Crl = CrlBody & Signed;

const NO_EXTENSIONS: readonly Extension[] = [];

export function readCrl(input: string): Crl {
  return readObject('crl', input, decodeCrl);
}

export function decodeCrl(bytes: Buffer): Crl {
  return decodeSigned(bytes, (reader) => reader.sequence(decodeBody));
}

function decodeBody(fields: DerReader): CrlBody {
  const version = 1 + (fields.optionalCount() ?? 0);
  const signedAlgorithm = decodeAlgorithmIdentifier(fields);
  const issuer = decodeName(fields);
  const thisUpdate = fields.time();
  const nextUpdate = fields.has(Tag.UTCTime) || fields.has(Tag.GeneralizedTime) ? fields.time() : undefined;
  const entries = fields.optional(Tag.SEQUENCE, decodeEntries) ?? [];
  const extensions = fields.optional(constructed(0), decodeExtensions) ?? NO_EXTENSIONS;
  const number = decodeValue(extensions, CRL_EXTENSIONS.cRLNumber, (value) => value.unsigned());
  const baseNumber = decodeValue(extensions, CRL_EXTENSIONS.deltaCRLIndicator, (value) => value.unsigned());
  const scope = decodeValue(extensions, CRL_EXTENSIONS.issuingDistributionPoint, decodeIssuingDistributionPoint);
  return { version, signedAlgorithm, issuer, thisUpdate, nextUpdate, entries, extensions, number, baseNumber, scope };
}

function decodeEntries(reader: DerReader): CrlEntry[] {
  let previous: CrlEntry | undefined;
  return reader.repeat((entries) => {
    previous = entries.sequence((fields) => decodeEntry(fields, previous));
    return previous;
  });
}

function decodeEntry(fields: DerReader, previous: CrlEntry | undefined): CrlEntry {
  const serialNumber = fields.integer();
  const revocationDate = fields.time();
  const extensions = fields.done ? NO_EXTENSIONS : decodeExtensions(fields);
  const certificateIssuer = decodeValue(extensions, ENTRY_EXTENSIONS.certificateIssuer, decodeCertificateIssuer);
  return {
    serialNumber,
    revocationDate,
    reason: decodeValue(extensions, ENTRY_EXTENSIONS.reasonCode, decodeReason),
    invalidityDate: decodeValue(extensions, ENTRY_EXTENSIONS.invalidityDate, (value) => value.time()),
    certificateIssuer: certificateIssuer ?? previous?.certificateIssuer,
    extensions,
  };
}
