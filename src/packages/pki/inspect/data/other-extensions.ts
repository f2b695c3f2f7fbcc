/** Extensions that the engine leaves encoded, in words. */

import type { Oid } from '#engine/der/oid';
import { DerReader } from '#engine/der/reader';
import { primitive } from '#engine/der/tags';
import { parseGeneralizedTime } from '#engine/der/time';
import { attempt } from '#engine/errors';
import { CRL_EXTENSIONS, decodeIssuingDistributionPoint } from '#engine/x509/extensions/crl-extensions';
import { REASON_FLAGS } from '#engine/x509/extensions/references';
import type { Vocabulary } from '#engine/x509/name-text';
import { isoTime, namesOfBits, readableTime } from '#packages/console/wording';
import { briefDer } from '../asn1';
import { pointNameTexts } from './general-names';

const NETSCAPE_TYPES = [
  'TLS client',
  'TLS server',
  'email',
  'object signing',
  undefined,
  'TLS CA',
  'email CA',
  'object signing CA',
];

/** RFC 7633 4 */
const TLS_FEATURES: Readonly<Record<number, string>> = { 5: 'OCSP must-staple', 17: 'OCSP must-staple, version 2' };

/** Of a timestamp: its length, version, log ID and time (RFC 6962 3.2, 3.3). */
const TIMESTAMP_HEAD_BYTES = 2 + 1 + 32 + 8;

function timestamps(reader: DerReader): string[] {
  const list = reader.octets();
  const texts: string[] = [];
  for (let start = 2; start < list.length; start += 2 + list.readUInt16BE(start)) {
    if (start + TIMESTAMP_HEAD_BYTES > list.length) throw reader.malformed('a timestamp is cut short');
    const seconds = Math.floor(list.readUIntBE(start + 37, 6) / 1000);
    texts.push(`${readableTime(isoTime(seconds))} by log ${list.toString('base64', start + 3, start + 35)}`);
  }
  return texts;
}

/** RFC 3280 4.2.1.4 */
function privateKeyPeriod(reader: DerReader): string[] {
  const bound = (fields: DerReader, word: string, number: number): string[] =>
    fields.optional(primitive(number), (time) => [
      `${word} ${readableTime(isoTime(parseGeneralizedTime(time.rest().toString('latin1'))))}`,
    ]) ?? [];
  return reader.sequence((fields) => [...bound(fields, 'from', 0), ...bound(fields, 'until', 1)]);
}

function crlScope(reader: DerReader, vocabulary: Vocabulary): string[] {
  const scope = decodeIssuingDistributionPoint(reader);
  const limits = [
    scope.onlyUserCertificates && 'only end-entity certificates',
    scope.onlyCaCertificates && 'only CA certificates',
    scope.onlyAttributeCertificates && 'only attribute certificates',
    scope.onlySomeReasons !== undefined && `only for ${namesOfBits(scope.onlySomeReasons, REASON_FLAGS)}`,
    scope.isIndirect && 'indirect',
  ];
  return [...pointNameTexts(scope.name, vocabulary), ...limits.filter((limit) => limit !== false)];
}

const WORDINGS: Readonly<Record<Oid, (reader: DerReader, vocabulary: Vocabulary) => string[]>> = {
  '1.3.6.1.4.1.11129.2.4.2': timestamps,
  '1.3.6.1.4.1.11129.2.4.3': () => ['this is a precertificate, for logs only'],
  '1.3.6.1.5.5.7.1.24': (reader) => reader.sequenceOf((each) => each.count()).map((id) => TLS_FEATURES[id] ?? `${id}`),
  '1.3.6.1.5.5.7.48.1.5': () => ["this responder's own status is not checked"],
  '2.5.29.16': privateKeyPeriod,
  '2.16.840.1.113730.1.1': (reader) => [namesOfBits(reader.namedBits(), NETSCAPE_TYPES)],
  [CRL_EXTENSIONS.issuingDistributionPoint]: crlScope,
};

/** One that is unknown or damaged shows whatever its DER holds. */
export function otherExtensionTexts(oid: Oid, bytes: Buffer, vocabulary: Vocabulary): string[] {
  return attempt(() => WORDINGS[oid]?.(new DerReader(bytes), vocabulary)) ?? [briefDer(bytes, vocabulary)];
}
