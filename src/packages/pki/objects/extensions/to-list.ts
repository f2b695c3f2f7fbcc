/** Extensions in the shapes that tcllib's parsers give them. */

import type { ExtensionName, ExtensionValues } from '#engine/x509/extensions/codecs';
import { type BasicConstraints, KEY_USAGES, type Subtree } from '#engine/x509/extensions/constraints';
import type { Extension, KnownExtension } from '#engine/x509/extensions/extension';
import type { Policy, PolicyQualifier } from '#engine/x509/extensions/policies';
import {
  type AccessDescription,
  type DistributionPoint,
  type DistributionPointName,
  REASON_FLAGS,
} from '#engine/x509/extensions/references';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import { dict } from '#tcl/values/dict';
import { list, type TclList } from '#tcl/values/list';
import { fromBigInt } from '#tcl/values/numbers';
import { flag, type Value } from '#tcl/values/value';
import { generalNamesToList } from './general-names';

type Shape<T> = (value: T, vocabulary: Vocabulary) => Value;

const SHAPES: { readonly [Name in ExtensionName]: Shape<ExtensionValues[Name]> } = {
  authorityKeyIdentifier: ({ keyIdentifier, issuer, serialNumber }, vocabulary) =>
    dict({
      keyIdentifier: keyIdentifier?.toString('hex'),
      authorityCertIssuer: issuer && generalNamesToList(issuer, vocabulary),
      authorityCertSerialNumber: serialNumber === undefined ? undefined : fromBigInt(serialNumber),
    }),
  subjectKeyIdentifier: (identifier) => identifier.toString('hex'),
  keyUsage: (mask) => namedBits(mask, KEY_USAGES),
  certificatePolicies: listOf(policy),
  policyMappings: (mappings) =>
    list(mappings.flatMap(({ issuerPolicy, subjectPolicy }) => [issuerPolicy, subjectPolicy])),
  subjectAltName: generalNamesToList,
  issuerAltName: generalNamesToList,
  subjectDirectoryAttributes: listOf(({ type, values }) => dict({ type, values: values.toString('hex') })),
  basicConstraints: (constraints) => list(basicConstraints(constraints)),
  nameConstraints: ({ permitted, excluded }, vocabulary) =>
    dict({
      permittedSubtrees: permitted && listOf(subtree)(permitted, vocabulary),
      excludedSubtrees: excluded && listOf(subtree)(excluded, vocabulary),
    }),
  policyConstraints: ({ requireExplicitPolicy, inhibitPolicyMapping }) =>
    dict({ requireExplicitPolicy, inhibitPolicyMapping }),
  extKeyUsage: listOf((purpose, vocabulary) => vocabulary.nameOf(purpose)),
  cRLDistributionPoints: listOf(distributionPoint),
  inhibitAnyPolicy: (skipCount) => skipCount,
  freshestCRL: listOf(distributionPoint),
  authorityInfoAccess: listOf(accessDescription),
  subjectInfoAccess: listOf(accessDescription),
};

/** Names, each followed by `{critical value}`. The value of an unknown extension is its DER in hex. */
export function extensionsToList(extensions: readonly Extension[], vocabulary: Vocabulary): TclList {
  const items: Value[] = [];
  for (const extension of extensions) {
    const critical = flag(extension.critical);
    if (extension.name === 'basicConstraints') {
      // tcllib gives this one twice: first flat, as its early versions did.
      items.push('id-ce-basicConstraints', list([critical, ...basicConstraints(extension.value)]));
    }
    const value = extension.name ? knownValue(extension, vocabulary) : extension.bytes.toString('hex');
    items.push(vocabulary.nameOf(extension.oid), list([critical, value]));
  }
  return list(items);
}

/** Asks the vocabulary all that `extensionsToList` would, in the same order, but makes less. */
export function askForNames(extensions: readonly Extension[], vocabulary: Vocabulary): void {
  for (const extension of extensions) {
    if (extension.name && mayHaveNames(extension)) knownValue(extension, vocabulary);
    vocabulary.nameOf(extension.oid);
  }
}

function mayHaveNames({ name, value }: KnownExtension): boolean {
  if (name === 'authorityKeyIdentifier') return value.issuer !== undefined;
  if (name === 'subjectAltName') return value.some(({ kind }) => kind === 'directoryName');
  return name !== 'subjectKeyIdentifier' && name !== 'keyUsage' && name !== 'basicConstraints';
}

function knownValue<Name extends ExtensionName>({ name, value }: KnownExtension<Name>, vocabulary: Vocabulary): Value {
  return SHAPES[name](value, vocabulary);
}

function listOf<T>(shape: Shape<T>): Shape<readonly T[]> {
  return (items, vocabulary) => list(items.map((item) => shape(item, vocabulary)));
}

/** The mask, then the name of each bit that is set. */
export function namedBits(mask: number, names: readonly (string | undefined)[]): Value {
  return list([mask, ...names.filter((name, bit): name is string => !!name && (mask & (1 << bit)) !== 0)]);
}

function basicConstraints({ isCa, pathLength }: BasicConstraints): Value[] {
  return [flag(isCa), pathLength ?? -1];
}

function subtree({ base, minimum, maximum }: Subtree, vocabulary: Vocabulary): Value {
  return dict({ base: generalNamesToList([base], vocabulary), minimum, maximum });
}

function policy({ oid, qualifiers }: Policy, vocabulary: Vocabulary): Value {
  const pairs = qualifiers?.flatMap((qualifier) => [vocabulary.nameOf(qualifier.oid), policyQualifier(qualifier)]);
  return dict({ policyIdentifier: oid, policyQualifiers: pairs && list(pairs) });
}

function policyQualifier(qualifier: PolicyQualifier): Value {
  if (qualifier.kind === 'cps') return qualifier.uri;
  if (qualifier.kind === 'unknown') return qualifier.bytes.toString('hex');
  const { reference, explicitText } = qualifier;
  const noticeRef =
    reference && dict({ organization: reference.organization, noticeNumbers: list(reference.numbers.map(fromBigInt)) });
  return dict({ noticeRef, explicitText });
}

function distributionPoint({ name, reasons, crlIssuer }: DistributionPoint, vocabulary: Vocabulary): Value {
  return dict({
    distributionPoint: name && distributionPointName(name, vocabulary),
    reasons: reasons === undefined ? undefined : namedBits(reasons, REASON_FLAGS),
    cRLIssuer: crlIssuer && generalNamesToList(crlIssuer, vocabulary),
  });
}

export function distributionPointName(name: DistributionPointName, vocabulary: Vocabulary): Value {
  return 'fullName' in name
    ? dict({ fullName: generalNamesToList(name.fullName, vocabulary) })
    : dict({ nameRelativeToCRLIssuer: formatName([name.relativeToIssuer], vocabulary) });
}

function accessDescription({ method, location }: AccessDescription, vocabulary: Vocabulary): Value {
  return dict({ accessMethod: vocabulary.nameOf(method), accessLocation: generalNamesToList([location], vocabulary) });
}
