/** Every extension that is understood: its OID, the type of its value, and how that is read and written. */

import type { Oid } from '#engine/der/oid';
import type { Decoder } from '#engine/der/reader';
import * as der from '#engine/der/writer';
import { decodeGeneralName, encodeGeneralName } from '../general-name';
import {
  decodeBasicConstraints,
  decodeNameConstraints,
  encodeBasicConstraints,
  encodeNameConstraints,
} from './constraints';
import {
  decodePolicy,
  decodePolicyConstraints,
  decodePolicyMapping,
  encodePolicy,
  encodePolicyConstraints,
  encodePolicyMapping,
} from './policies';
import {
  decodeAccessDescription,
  decodeAttribute,
  decodeAuthorityKeyIdentifier,
  decodeDistributionPoint,
  encodeAccessDescription,
  encodeAttribute,
  encodeAuthorityKeyIdentifier,
  encodeDistributionPoint,
} from './references';

interface Codec<Value> {
  readonly oid: Oid;
  readonly decode: Decoder<Value>;
  readonly encode: (value: Value) => Buffer;
}

function codec<Value>(oid: Oid, decode: Decoder<Value>, encode: (value: Value) => Buffer): Codec<Value> {
  return { oid, decode, encode };
}

/** For an extension that is a SEQUENCE OF items. */
function listCodec<Item>(oid: Oid, decode: Decoder<Item>, encode: (item: Item) => Buffer): Codec<readonly Item[]> {
  return {
    oid,
    decode: (reader) => reader.sequenceOf(decode),
    encode: (items) => der.sequenceOf(items.map((item) => encode(item))),
  };
}

/** In the order of RFC 5280 4.2, by the names it gives them. */
const TABLE = {
  authorityKeyIdentifier: codec('2.5.29.35', decodeAuthorityKeyIdentifier, encodeAuthorityKeyIdentifier),
  subjectKeyIdentifier: codec('2.5.29.14', (reader) => reader.octets(), der.octets),
  keyUsage: codec('2.5.29.15', (reader) => reader.namedBits(), der.namedBits),
  certificatePolicies: listCodec('2.5.29.32', decodePolicy, encodePolicy),
  policyMappings: listCodec('2.5.29.33', decodePolicyMapping, encodePolicyMapping),
  subjectAltName: listCodec('2.5.29.17', decodeGeneralName, encodeGeneralName),
  issuerAltName: listCodec('2.5.29.18', decodeGeneralName, encodeGeneralName),
  subjectDirectoryAttributes: listCodec('2.5.29.9', decodeAttribute, encodeAttribute),
  basicConstraints: codec('2.5.29.19', decodeBasicConstraints, encodeBasicConstraints),
  nameConstraints: codec('2.5.29.30', decodeNameConstraints, encodeNameConstraints),
  policyConstraints: codec('2.5.29.36', decodePolicyConstraints, encodePolicyConstraints),
  extKeyUsage: listCodec('2.5.29.37', (reader) => reader.oid(), der.oid),
  cRLDistributionPoints: listCodec('2.5.29.31', decodeDistributionPoint, encodeDistributionPoint),
  inhibitAnyPolicy: codec('2.5.29.54', (reader) => reader.count(), der.integer),
  freshestCRL: listCodec('2.5.29.46', decodeDistributionPoint, encodeDistributionPoint),
  authorityInfoAccess: listCodec('1.3.6.1.5.5.7.1.1', decodeAccessDescription, encodeAccessDescription),
  subjectInfoAccess: listCodec('1.3.6.1.5.5.7.1.11', decodeAccessDescription, encodeAccessDescription),
};

export type ExtensionName = keyof typeof TABLE;

/** The type of each extension's value, by its name. */
export type ExtensionValues = { [Name in ExtensionName]: ReturnType<(typeof TABLE)[Name]['decode']> };

export const CODECS: { readonly [Name in ExtensionName]: Codec<ExtensionValues[Name]> } = TABLE;
