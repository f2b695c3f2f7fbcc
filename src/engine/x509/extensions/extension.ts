/** The extensions of a certificate or request (RFC 5280 4.1.2.9). */

import type { Oid } from '#engine/der/oid';
import { DerReader } from '#engine/der/reader';
import * as der from '#engine/der/writer';
import { reading } from '#engine/errors';
import { CODECS, type ExtensionName, type ExtensionValues } from './codecs';

interface EncodedExtension {
  readonly oid: Oid;
  readonly critical: boolean;
  /** The DER of the value; for an extension that was read, as it was. */
  readonly bytes: Buffer;
}

/** An extension that is understood. Its name tells the type of its value. */
export type KnownExtension<Name extends ExtensionName = ExtensionName> = {
  [N in Name]: EncodedExtension & { readonly name: N; readonly value: ExtensionValues[N] };
}[Name];

export type Extension = KnownExtension | (EncodedExtension & { readonly name?: undefined });

const NAMES = new Map(Object.entries(CODECS).map(([name, { oid }]) => [oid, name as ExtensionName]));

export function decodeExtensions(reader: DerReader): Extension[] {
  return reader.sequenceOf((extensions) => extensions.sequence(decodeExtension));
}

function decodeExtension(fields: DerReader): Extension {
  return extensionFromBytes(fields.oid(), fields.flag(), fields.octets());
}

/** The value is decoded too, if the extension is one that is understood. */
export function extensionFromBytes(oid: Oid, critical: boolean, bytes: Buffer): Extension {
  const name = NAMES.get(oid);
  if (!name) return { oid, critical, bytes };
  const value = reading(`${name} extension`, () => CODECS[name].decode(new DerReader(bytes)));
  return { oid, critical, bytes, name, value } as KnownExtension;
}

export function buildExtension<Name extends ExtensionName>(
  name: Name,
  critical: boolean,
  value: ExtensionValues[Name],
): Extension {
  const { oid, encode } = CODECS[name];
  return { oid, critical, bytes: encode(value), name, value } as Extension;
}

export function encodeExtensions(extensions: readonly Extension[]): Buffer {
  return der.sequenceOf(
    extensions.map(({ oid, critical, bytes }) => der.sequence(der.oid(oid), der.flag(critical), der.octets(bytes))),
  );
}

/** The value of the first extension of this name. */
export function findExtension<Name extends ExtensionName>(
  extensions: readonly Extension[],
  name: Name,
): ExtensionValues[Name] | undefined {
  return (extensions.find((extension) => extension.name === name) as KnownExtension<Name> | undefined)?.value;
}
