/** Certificates that today's clients accept, from the few facts that differ between them. */

import type { Oid } from '../der/oid';
import type { Seconds } from '../der/time';
import { PkiError } from '../errors';
import { unsignedFromBytes } from '../integers';
import type { PublicKey } from '../keys/key';
import { keyIdentifier } from '../keys/public-key';
import { secureRandomBytes } from '../random';
import { findNameByLook } from './alternative-names';
import type { Certificate } from './certificate';
import { type KeyUsage, keyUsageMask } from './extensions/constraints';
import { buildExtension, type Extension, findExtension } from './extensions/extension';
import { encodeGeneralName, formatIpAddress, type GeneralName } from './general-name';
import { type Issuer, issueCertificate, issuerKeyIdentifier } from './issue';
import { buildName, COMMON_NAME, commonNames, type Name } from './name';

export type ProfileName = 'server' | 'client' | 'ca';

interface Profile {
  readonly days: number;
  readonly usages: readonly KeyUsage[];
  readonly purpose?: Oid;
}

const PROFILES: Readonly<Record<ProfileName, Profile>> = {
  server: { days: 90, usages: ['digitalSignature'], purpose: '1.3.6.1.5.5.7.3.1' },
  client: { days: 90, usages: ['digitalSignature'], purpose: '1.3.6.1.5.5.7.3.2' },
  ca: { days: 3650, usages: ['keyCertSign', 'cRLSign'] },
};

export const PROFILE_NAMES = Object.keys(PROFILES) as readonly ProfileName[];

/** Of a request, only its key and its names get this far, so it cannot ask to be a CA. */
export interface Order {
  readonly profile: ProfileName;
  readonly publicKey: PublicKey;
  readonly subject?: Name;
  readonly names: readonly GeneralName[];
  readonly notBefore: Seconds;
  readonly days?: number;
}

const SECONDS_PER_DAY = 86400;
const SERIAL_LENGTH = 16;
/** RFC 5280 A.1 */
const MAX_COMMON_NAME_LENGTH = 64;

/** Returns DER. An issuer with no name is the subject itself. */
export function issueByProfile(order: Order, signer: Omit<Issuer, 'name'> & Partial<Issuer>): Buffer {
  const { profile, publicKey, notBefore, days = PROFILES[profile].days } = order;
  const subject = order.subject?.rdns.length ? order.subject : subjectFromNames(order.names);
  const names = order.names.length === 0 && profile === 'server' ? hostsIn(subject) : distinct(order.names);
  const issuer = { ...signer, name: signer.name ?? subject };
  // Only a certificate that issues nothing, not even itself, may go by its alternative names alone (RFC 5280 4.1.2.6).
  if (subject.rdns.length === 0 && (names.length === 0 || profile === 'ca' || !signer.name)) {
    throw new PkiError('NAME INVALID', 'the certificate needs a subject: give -subject or -names');
  }
  if (issuer.certificate) checkMayIssue(issuer.certificate, profile);
  const extensions = [
    ...usageExtensions(order),
    ...(names.length > 0 ? [buildExtension('subjectAltName', subject.rdns.length === 0, names)] : []),
    buildExtension('subjectKeyIdentifier', false, keyIdentifier(publicKey)),
    buildExtension('authorityKeyIdentifier', false, { keyIdentifier: issuerKeyIdentifier(issuer) }),
  ];
  const notAfter = notBefore + days * SECONDS_PER_DAY;
  return issueCertificate(
    { serialNumber: randomSerial(), notBefore, notAfter, subject, publicKey, extensions },
    issuer,
  );
}

function usageExtensions({ profile, publicKey }: Order): Extension[] {
  const { usages, purpose } = PROFILES[profile];
  // Before TLS 1.3, a client may encrypt the session's secret to a server's RSA key.
  const decrypts = profile === 'server' && publicKey.type === 'rsa' && !publicKey.pssOnly;
  return [
    buildExtension('basicConstraints', true, { isCa: profile === 'ca' }),
    buildExtension('keyUsage', true, keyUsageMask(decrypts ? [...usages, 'keyEncipherment'] : usages)),
    ...(purpose ? [buildExtension('extKeyUsage', false, [purpose])] : []),
  ];
}

/** The first name that fits a common name; empty if none does. */
function subjectFromNames(names: readonly GeneralName[]): Name {
  const value = names.map(nameAsText).find((text) => text !== undefined && text.length <= MAX_COMMON_NAME_LENGTH);
  return buildName(value === undefined ? [] : [[{ type: COMMON_NAME, value }]]);
}

function nameAsText(name: GeneralName): string | undefined {
  if (name.kind === 'iPAddress') return formatIpAddress(name.address);
  return 'text' in name ? name.text : undefined;
}

/** Clients no longer look at the common name, so a host there is repeated where they do look. */
function hostsIn(subject: Name): GeneralName[] {
  const names = commonNames(subject).flatMap((text) => findNameByLook(text) ?? []);
  return distinct(names.filter(({ kind }) => kind === 'dNSName' || kind === 'iPAddress'));
}

function distinct(names: readonly GeneralName[]): GeneralName[] {
  const identity = (name: GeneralName): string =>
    name.kind === 'dNSName' ? name.text.toLowerCase() : ` ${encodeGeneralName(name).toString('hex')}`;
  return [...new Map(names.map((name) => [identity(name), name])).values()];
}

/** What no client would accept is better refused now than found out in service. */
function checkMayIssue({ extensions }: Certificate, profile: ProfileName): void {
  const constraints = findExtension(extensions, 'basicConstraints');
  const usages = findExtension(extensions, 'keyUsage');
  if (!constraints?.isCa || (usages !== undefined && !(usages & keyUsageMask(['keyCertSign'])))) {
    throw new PkiError('CERT INVALID', "the CA's certificate may not sign certificates: issue it with -profile ca");
  }
  if (profile === 'ca' && constraints.pathLength === 0) {
    throw new PkiError('CERT INVALID', "the CA's certificate allows no CA below it: its path length is 0");
  }
}

/** Positive, always of one length, and with 126 random bits. */
function randomSerial(): bigint {
  const bytes = secureRandomBytes(SERIAL_LENGTH);
  bytes[0] = (bytes[0] & 0x3f) | 0x40;
  return unsignedFromBytes(bytes);
}
