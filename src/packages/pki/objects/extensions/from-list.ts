/**
 * The `extensions` argument of create_cert and create_csr: names, each with a list that starts with
 * `critical`. The value follows as tcllib takes it, spread over the rest of the list, or as the
 * parsers give it, in one word.
 */

import type { ExtensionName, ExtensionValues } from '#engine/x509/extensions/codecs';
import { KEY_USAGES } from '#engine/x509/extensions/constraints';
import { buildExtension, type Extension, extensionFromBytes, findExtension } from '#engine/x509/extensions/extension';
import { asDict } from '#tcl/values/dict';
import { listItems } from '#tcl/values/list';
import { asBoolean } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { hashOrder } from '#tcl/variables/hash-order';
import { readBasicConstraints, readNameConstraints } from './constraints';
import { type Context, invalid, readCount, readHex, readNamedBits, readOid, records, unsupported } from './fields';
import { readGeneralNames } from './general-names';
import { readPolicy, readPolicyConstraints, readPolicyMappings } from './policies';
import {
  readAccessDescriptions,
  readAttribute,
  readAuthorityKeyIdentifier,
  readDistributionPoint,
  readSubjectKeyIdentifier,
} from './references';

interface Reader<T> {
  /** The words after `critical`, of which there is at least one. */
  readonly usage: string;
  read(words: readonly Value[], context: Context): T;
}

function namesReader(name: string): Reader<ExtensionValues['subjectAltName']> {
  return { usage: 'type name ?type name ...?', read: (words, context) => readGeneralNames(words, name, context) };
}

function listReader<T>(item: string, read: (word: Value, context: Context) => T, firstKey?: RegExp): Reader<T[]> {
  return {
    usage: `${item} ?${item} ...?`,
    read: (words, context) => records(words, firstKey).map((word) => read(word, context)),
  };
}

/** A point is a dict, so a list that starts with a plain word is one point. */
const POINTS = listReader('point', readDistributionPoint, /^\w+$/);
const LOCATIONS = { usage: 'method URL ?method URL ...?', read: readAccessDescriptions };

const READERS: { readonly [Name in ExtensionName]: Reader<ExtensionValues[Name]> } = {
  authorityKeyIdentifier: { usage: 'keyid', read: readAuthorityKeyIdentifier },
  subjectKeyIdentifier: { usage: 'hash', read: readSubjectKeyIdentifier },
  keyUsage: { usage: 'usage ?usage ...?', read: (words) => readNamedBits(words, KEY_USAGES, 'key usage') },
  certificatePolicies: listReader('policy', readPolicy, /^policy(Identifier|Qualifiers)$/),
  policyMappings: { usage: 'issuerPolicy subjectPolicy ?...?', read: readPolicyMappings },
  subjectAltName: namesReader('subjectAltName'),
  issuerAltName: namesReader('issuerAltName'),
  subjectDirectoryAttributes: listReader('attribute', readAttribute, /^(type|values)$/),
  basicConstraints: { usage: 'allowCA ?caDepth?', read: readBasicConstraints },
  nameConstraints: { usage: '?permittedSubtrees names? ?excludedSubtrees names?', read: readNameConstraints },
  policyConstraints: { usage: '?requireExplicitPolicy n? ?inhibitPolicyMapping n?', read: readPolicyConstraints },
  extKeyUsage: listReader('purpose', readOid),
  cRLDistributionPoints: POINTS,
  inhibitAnyPolicy: { usage: 'count', read: ([count]) => readCount(count) },
  freshestCRL: POINTS,
  authorityInfoAccess: LOCATIONS,
  subjectInfoAccess: LOCATIONS,
};

const KNOWN_TO_TCLLIB = new Set(['basicConstraints', 'subjectAltName', 'keyUsage', 'cRLDistributionPoints']);

/** In the order given; but where tcllib could write them, in its order, which is that of a Tcl array. */
export function asExtensions(value: Value, context: Context, isCa = false): Extension[] {
  const byName = new Map<string, Extension>();
  for (const [key, words] of asDict(value).entries()) {
    const extension = readExtension(str(key), listItems(words), context);
    byName.set(extension.name ?? extension.oid, extension);
  }
  if (isCa) {
    const pathLength = findExtension([...byName.values()], 'basicConstraints')?.pathLength;
    byName.set('basicConstraints', buildExtension('basicConstraints', true, { isCa, pathLength }));
  }
  const names = [...byName.keys()];
  const order = names.every((name) => KNOWN_TO_TCLLIB.has(name)) ? hashOrder(names) : names;
  return order.flatMap((name) => byName.get(name) ?? []);
}

function readExtension(key: string, [critical, ...words]: readonly Value[], context: Context): Extension {
  const name = key.replace(/^id-(ce|pe)-/, '');
  if (Object.hasOwn(READERS, name)) return readKnown(name as ExtensionName, critical, words, context);
  const oid = context.vocabulary.findOid(name);
  if (oid === undefined) throw unsupported(`Unknown extension: ${key}`);
  if (words.length !== 1) throw invalid(`the ${key} extension should be "critical hex"`);
  return extensionFromBytes(oid, asBoolean(critical), readHex(words[0], `the value of the ${key} extension`));
}

function readKnown<Name extends ExtensionName>(
  name: Name,
  critical: Value,
  words: readonly Value[],
  context: Context,
): Extension {
  const { usage, read } = READERS[name];
  const spread = words.length === 1 ? listItems(words[0]) : words;
  if (spread.length === 0) throw invalid(`the ${name} extension should be "critical ${usage}"`);
  return buildExtension(name, asBoolean(critical), read(spread, context));
}
