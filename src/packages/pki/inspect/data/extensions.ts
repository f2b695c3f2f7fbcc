/** The extensions of RFC 5280 4.2, in words. */

import type { ExtensionName, ExtensionValues } from '#engine/x509/extensions/codecs';
import { KEY_USAGES, type Subtree } from '#engine/x509/extensions/constraints';
import type { Extension, KnownExtension } from '#engine/x509/extensions/extension';
import type { PolicyQualifier } from '#engine/x509/extensions/policies';
import { type AccessDescription, type DistributionPoint, REASON_FLAGS } from '#engine/x509/extensions/references';
import type { GeneralName } from '#engine/x509/general-name';
import type { Vocabulary } from '#engine/x509/name-text';
import { colonHex, countOf, namesOfBits, serialText } from '#packages/console/wording';
import { briefDer } from '../asn1';
import { friendlyName, nameWithOid } from './friendly-names';
import { generalNameText, pointNameTexts } from './general-names';
import { otherExtensionTexts } from './other-extensions';

export interface ExtensionDescription {
  readonly oid: string;
  readonly name: string;
  readonly critical: boolean;
  readonly values: readonly string[];
}

type Wording<Value> = (value: Value, vocabulary: Vocabulary) => readonly (string | undefined)[];

function when<T>(value: T | undefined, word: (value: T) => string): string | undefined {
  return value === undefined ? undefined : word(value);
}

const names: Wording<readonly GeneralName[]> = (list, vocabulary) =>
  list.map((name) => generalNameText(name, vocabulary));

const points: Wording<readonly DistributionPoint[]> = (list, vocabulary) =>
  list.flatMap(({ name, reasons, crlIssuer = [] }) => [
    ...pointNameTexts(name, vocabulary),
    when(reasons, (mask) => `  only for ${namesOfBits(mask, REASON_FLAGS)}`),
    ...names(crlIssuer, vocabulary).map((issuer) => `  signed by ${issuer}`),
  ]);

const accesses: Wording<readonly AccessDescription[]> = (list, vocabulary) =>
  list.map(({ method, location }) => `${friendlyName(method, vocabulary)} at ${generalNameText(location, vocabulary)}`);

function subtrees(verdict: string, list: readonly Subtree[] | undefined, vocabulary: Vocabulary): string[] {
  return (list ?? []).map(({ base, minimum, maximum }) => {
    const range = minimum > 0 || maximum !== undefined ? `, at depth ${minimum} to ${maximum ?? 'any'}` : '';
    return `${verdict} ${generalNameText(base, vocabulary)}${range}`;
  });
}

function qualifierText(qualifier: PolicyQualifier, vocabulary: Vocabulary): string {
  if (qualifier.kind === 'cps') return `  practices at ${qualifier.uri}`;
  if (qualifier.kind === 'unknown') return `  ${qualifier.oid}: ${briefDer(qualifier.bytes, vocabulary)}`;
  const reference = when(qualifier.reference, ({ organization, numbers }) => `${organization} ${numbers.join(', ')}`);
  return `  notice: ${[qualifier.explicitText, reference].filter(Boolean).join('; ')}`;
}

function afterCertificates(count: number): string {
  return count === 0 ? 'at once' : `after ${countOf(count, 'certificate')}`;
}

const WORDINGS: { readonly [Name in ExtensionName]: Wording<ExtensionValues[Name]> } = {
  authorityKeyIdentifier: ({ keyIdentifier, issuer = [], serialNumber }, vocabulary) => [
    when(keyIdentifier, colonHex),
    ...names(issuer, vocabulary).map((name) => `issued by ${name}`),
    when(serialNumber, (serial) => `serial ${serialText(serial)}`),
  ],
  subjectKeyIdentifier: (identifier) => [colonHex(identifier)],
  keyUsage: (mask) => [namesOfBits(mask, KEY_USAGES) || 'none'],
  certificatePolicies: (policies, vocabulary) =>
    policies.flatMap(({ oid, qualifiers = [] }) => [
      nameWithOid(oid, vocabulary),
      ...qualifiers.map((qualifier) => qualifierText(qualifier, vocabulary)),
    ]),
  policyMappings: (mappings) =>
    mappings.map(({ issuerPolicy, subjectPolicy }) => `${issuerPolicy} is ${subjectPolicy} below`),
  subjectAltName: names,
  issuerAltName: names,
  subjectDirectoryAttributes: (attributes, vocabulary) =>
    attributes.map(({ type, values }) => `${friendlyName(type, vocabulary)}: ${briefDer(values, vocabulary)}`),
  basicConstraints: ({ isCa, pathLength }) => [
    (isCa ? 'CA' : 'not a CA') + (when(pathLength, (length) => `, path length ${length}`) ?? ''),
  ],
  nameConstraints: ({ permitted, excluded }, vocabulary) => [
    ...subtrees('permitted', permitted, vocabulary),
    ...subtrees('excluded', excluded, vocabulary),
  ],
  policyConstraints: ({ requireExplicitPolicy, inhibitPolicyMapping }) => [
    when(requireExplicitPolicy, (count) => `a policy is required ${afterCertificates(count)}`),
    when(inhibitPolicyMapping, (count) => `mapping stops ${afterCertificates(count)}`),
  ],
  extKeyUsage: (purposes, vocabulary) => purposes.map((oid) => friendlyName(oid, vocabulary)),
  cRLDistributionPoints: points,
  inhibitAnyPolicy: (count) => [afterCertificates(count)],
  freshestCRL: points,
  authorityInfoAccess: accesses,
  subjectInfoAccess: accesses,
};

function knownTexts<Name extends ExtensionName>(
  { name, value }: KnownExtension<Name>,
  vocabulary: Vocabulary,
): string[] {
  return WORDINGS[name](value, vocabulary).filter((text) => text !== undefined);
}

export function describeExtension(extension: Extension, vocabulary: Vocabulary): ExtensionDescription {
  const { oid, critical, bytes } = extension;
  const values = extension.name ? knownTexts(extension, vocabulary) : otherExtensionTexts(oid, bytes, vocabulary);
  return { oid, name: friendlyName(oid, vocabulary), critical, values };
}
