/** The short and the full view of a description. */

import { type Field, fieldLines, type Line, line, paragraphs } from '#packages/console/report';
import { capitalized, countOf, readableTime, serialText } from '#packages/console/wording';
import type { ExtensionDescription } from '../data/extensions';
import type { CertificateItem, CrlItem, Description, KeyDescription, RevokedItem } from '../data/schema';
import { certificateStanding, crlStanding, type Standing } from '../data/standing';
import { drawTree } from './signer-tree';

const NAMES_IN_SUMMARY = 6;

export function kindOf(item: Description): string {
  if (item.kind === 'certificate') return item.isCa ? 'CA certificate' : 'certificate';
  if (item.kind === 'crl') return 'CRL';
  if (item.kind === 'encrypted') return 'encrypted key or container';
  return item.kind === 'certificate request' ? item.kind : `${item.key.name} ${item.kind}`;
}

/** Whom it is about, or for a CRL whom it is from. */
export function ownerOf(item: Description): string {
  if (item.kind === 'encrypted') return '';
  if (item.kind === 'crl') return item.issuer;
  return item.subject || ('names' in item ? (item.names.at(0) ?? '') : '');
}

export function standingOf(item: Description): Standing | undefined {
  if (item.kind === 'certificate') return certificateStanding(item);
  return item.kind === 'crl' ? crlStanding(item) : undefined;
}

function issuerOf({ issuer, subject, selfSigned }: CertificateItem): string {
  return selfSigned && issuer === subject ? `${issuer} (self-signed)` : issuer;
}

function someNames(names: readonly string[]): string {
  const more = names.length - NAMES_IN_SUMMARY;
  return names.slice(0, NAMES_IN_SUMMARY).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function datesField(item: CertificateItem | CrlItem): Field {
  const dates = item.kind === 'crl' ? [item.thisUpdate, item.nextUpdate] : [item.notBefore, item.notAfter];
  const { text, tone } = standingOf(item) as Standing;
  return ['Valid', `${dates.flatMap((date) => date?.split('T')[0] ?? []).join(' to ')}, ${text}`, tone];
}

function summaryFields(item: Description): Field[] {
  if (item.kind === 'encrypted') return [['Open it', 'with its password, by ::pki::load or ::pki::pkcs::parse_key']];
  if (item.kind === 'crl') {
    return [
      ['Issuer', item.issuer],
      datesField(item),
      ['Revoked', countOf(item.revoked.length, 'certificate')],
      ['SHA-256', item.sha256],
    ];
  }
  if (!('names' in item))
    return [
      ['Subject', item.subject],
      ['Key hash', item.key.sha256],
    ];
  const holder: Field[] = [
    ['Names', someNames(item.names)],
    ['Key', item.key.name],
  ];
  if (item.kind !== 'certificate') return [['Subject', item.subject], ...holder, ['Key hash', item.key.sha256]];
  return [['Subject', item.subject], ['Issuer', issuerOf(item)], datesField(item), ...holder, ['SHA-256', item.sha256]];
}

/** `remark` follows the heading. */
export function summaryView(item: Description, remark = ''): Line[] {
  // The line of dates says those already.
  const warnings = item.warnings.filter((warning) => !/^(?:expire[ds]|not yet valid|no next update)\b/.test(warning));
  const fields: Field[] = [...summaryFields(item), ['Warning', warnings, 'warning']];
  return [line(capitalized(kindOf(item)) + remark, 'title'), ...fieldLines(fields)];
}

function keyFields({ name, exponent, sha256 }: KeyDescription): Field[] {
  return [
    ['Key', exponent ? `${name}, exponent ${exponent}` : name],
    ['Key hash', sha256],
  ];
}

function periodFields(item: CertificateItem | CrlItem): Field[] {
  const [from, until] = item.kind === 'crl' ? [item.thisUpdate, item.nextUpdate] : [item.notBefore, item.notAfter];
  const { text, tone } = standingOf(item) as Standing;
  return [
    ['From', readableTime(from)],
    ['Until', until && `${readableTime(until)}, ${text}`, tone],
  ];
}

function fullFields(item: Description): Field[] {
  if (item.kind === 'encrypted') return summaryFields(item);
  if (!('extensions' in item)) return [['Subject', item.subject], ...keyFields(item.key)];
  const signature: Field = ['Signature', item.signatureAlgorithm];
  if (item.kind === 'certificate request') return [['Subject', item.subject], ...keyFields(item.key), signature];
  const closing: Field[] = [signature, ['Version', `${item.version}`], ['SHA-256', item.sha256]];
  if (item.kind === 'crl') return [['Issuer', item.issuer], ...periodFields(item), ...closing];
  return [
    ['Subject', item.subject],
    ['Issuer', issuerOf(item)],
    ['Serial', serialText(BigInt(item.serialNumber))],
    ...periodFields(item),
    ...keyFields(item.key),
    ...closing,
    ['SHA-1', item.sha1],
  ];
}

function extensionLines({ name, critical, values }: ExtensionDescription): Line[] {
  const heading = line(critical ? '(critical)' : '', 'quiet', `  ${capitalized(name)}${critical ? ' ' : ''}`);
  return [
    heading,
    ...values.map((value) => line(value.trimStart(), undefined, value.startsWith('  ') ? '      ' : '    ')),
  ];
}

function revokedLine({ serialNumber, revocationDate, reason, invalidityDate, certificateIssuer }: RevokedItem): Line {
  const facts = [
    `${serialText(BigInt(serialNumber))} on ${readableTime(revocationDate)}`,
    reason,
    invalidityDate && `invalid since ${readableTime(invalidityDate)}`,
    certificateIssuer && `issued by ${certificateIssuer}`,
  ];
  return line(facts.filter(Boolean).join(', '), undefined, '    ');
}

function fullView(item: Description, number: string): Line[] {
  return [
    line(number + capitalized(kindOf(item)), 'title'),
    ...fieldLines([...fullFields(item), ['Warning', item.warnings, 'warning']]),
    ...('extensions' in item ? item.extensions.flatMap(extensionLines) : []),
    ...(item.kind === 'crl'
      ? [line('', undefined, `  Revoked: ${item.revoked.length}`), ...item.revoked.map(revokedLine)]
      : []),
  ];
}

function treeView(items: readonly Description[]): Line[] {
  const certificate = (position: number): CertificateItem => items[position] as CertificateItem;
  const positions = [...items.keys()].filter((position) => items[position].kind === 'certificate');
  if (positions.length < 2) return [];
  const heldKeys = new Set(items.map((item) => item.kind === 'private key' && item.key.sha256));
  const branches = drawTree(positions, (position) => certificate(position).signedBy).map(({ position, lead }) => {
    const item = certificate(position);
    const { text, tone } = certificateStanding(item);
    const remarks = [
      item.selfSigned && 'self-signed',
      item.signerSearchStopped
        ? `the search for its signer stopped early: too many are named ${item.issuer}`
        : item.signedBy === undefined && `its signer, ${item.issuer}, is not here`,
      heldKeys.has(item.key.sha256) && 'its private key is here',
      tone !== 'good' && text,
    ].filter(Boolean);
    const remark = remarks.length > 0 ? ` (${remarks.join('; ')})` : '';
    return line(`[${position}] ${ownerOf(item)}${remark}`, tone === 'good' ? undefined : tone, `  ${lead}`);
  });
  return [line('Who signed whom', 'title'), ...branches];
}

/** Each item in full. The tree comes last, where it stays on the screen. */
export function bundleView(items: readonly Description[]): Line[] {
  return paragraphs([
    ...items.map((item, position) => fullView(item, items.length > 1 ? `[${position}] ` : '')),
    treeView(items),
  ]);
}
