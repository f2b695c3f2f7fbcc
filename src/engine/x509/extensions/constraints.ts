/** Extensions that limit what a key may do. */

import type { Oid } from '#engine/der/oid';
import type { DerReader } from '#engine/der/reader';
import { constructed, primitive } from '#engine/der/tags';
import * as der from '#engine/der/writer';
import { decodeGeneralName, encodeGeneralName, type GeneralName } from '../general-name';

/** RFC 5280 4.2.1.3. In a mask, the usage at index i is `1 << i`. */
export const KEY_USAGES = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
  'encipherOnly',
  'decipherOnly',
] as const;

export type KeyUsage = (typeof KEY_USAGES)[number];

export function keyUsageMask(usages: readonly KeyUsage[]): number {
  return usages.reduce((mask, usage) => mask | (1 << KEY_USAGES.indexOf(usage)), 0);
}

/** RFC 5280 4.2.1.9 */
export interface BasicConstraints {
  readonly isCa: boolean;
  /** How many CAs may stand below this one; absent for any number. */
  readonly pathLength?: number;
}

export function decodeBasicConstraints(reader: DerReader): BasicConstraints {
  return reader.sequence((fields) => ({ isCa: fields.flag(), pathLength: fields.optionalCount() }));
}

export function encodeBasicConstraints({ isCa, pathLength }: BasicConstraints): Buffer {
  return der.sequence(der.flag(isCa), pathLength === undefined ? undefined : der.integer(pathLength));
}

/** RFC 5280 4.2.1.10 */
export interface NameConstraints {
  readonly permitted?: readonly Subtree[];
  readonly excluded?: readonly Subtree[];
}

export interface Subtree {
  readonly base: GeneralName;
  readonly minimum: number;
  readonly maximum?: number;
}

export function decodeNameConstraints(reader: DerReader): NameConstraints {
  return reader.sequence((fields) => ({
    permitted: fields.optional(constructed(0), (subtrees) => subtrees.repeat(decodeSubtree)),
    excluded: fields.optional(constructed(1), (subtrees) => subtrees.repeat(decodeSubtree)),
  }));
}

function decodeSubtree(reader: DerReader): Subtree {
  return reader.sequence((fields) => ({
    base: decodeGeneralName(fields, 'constraint'),
    minimum: fields.optionalCount(primitive(0)) ?? 0,
    maximum: fields.optionalCount(primitive(1)),
  }));
}

export function encodeNameConstraints({ permitted, excluded }: NameConstraints): Buffer {
  return der.sequence(
    permitted && der.element(constructed(0), permitted.map(encodeSubtree)),
    excluded && der.element(constructed(1), excluded.map(encodeSubtree)),
  );
}

function encodeSubtree({ base, minimum, maximum }: Subtree): Buffer {
  return der.sequence(
    encodeGeneralName(base),
    der.taggedInteger(primitive(0), minimum === 0 ? undefined : minimum),
    der.taggedInteger(primitive(1), maximum),
  );
}

/** anyExtendedKeyUsage (RFC 5280 4.2.1.12) */
export const ANY_PURPOSE: Oid = '2.5.29.37.0';
