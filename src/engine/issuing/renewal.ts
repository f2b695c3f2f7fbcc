/** Which extensions a certificate takes with it when it is renewed. */

import type { Oid } from '../der/oid';
import type { PublicKey } from '../keys/key';
import { isSamePublicKey } from '../keys/public-key';
import type { Certificate } from '../x509/certificate';
import { CODECS, type ExtensionName } from '../x509/extensions/codecs';
import type { Extension } from '../x509/extensions/extension';
import type { Issuer } from '../x509/issue';
import { isSameName } from '../x509/name-comparison';
import { isSignedBy } from '../x509/signed';
import type { ProfileName } from './profiles';

const oidsOf = (...names: ExtensionName[]): Oid[] => names.map((name) => CODECS[name].oid);

/** These are made anew. Logs sign timestamps, and the mark of a precertificate, for one certificate (RFC 6962 3). */
const NEVER_KEPT = [...oidsOf('authorityKeyIdentifier'), '1.3.6.1.4.1.11129.2.4.2', '1.3.6.1.4.1.11129.2.4.3'];

const OF_THE_ISSUER = oidsOf('authorityInfoAccess', 'cRLDistributionPoints', 'freshestCRL', 'issuerAltName');
const OF_THE_PROFILE = oidsOf('basicConstraints', 'keyUsage', 'extKeyUsage');
const OF_A_CA = oidsOf('nameConstraints', 'policyConstraints', 'policyMappings', 'inhibitAnyPolicy');

/** `profile` is the one that replaces the certificate's usages, if any does. */
export function keptExtensions(
  old: Certificate,
  publicKey: PublicKey,
  issuer: Issuer,
  profile: ProfileName | undefined,
): Extension[] {
  const isSameIssuer = isSameName(old.issuer, issuer.name) && isSignedBy(old, issuer.key);
  const dropped = [
    ...NEVER_KEPT,
    ...(isSameIssuer ? [] : OF_THE_ISSUER),
    ...(isSamePublicKey(old.publicKeyInfo.key, publicKey) ? [] : oidsOf('subjectKeyIdentifier')),
    ...(profile ? OF_THE_PROFILE : []),
    ...(profile && profile !== 'ca' ? OF_A_CA : []),
  ];
  return old.extensions.filter(({ oid }) => !dropped.includes(oid));
}
