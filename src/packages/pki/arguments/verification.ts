/** The arguments of verify_cert and explain_cert. */

import type { Oid } from '#engine/der/oid';
import type { Seconds } from '#engine/der/time';
import { PkiError } from '#engine/errors';
import type { Requirements, Use } from '#engine/paths/fitness';
import { ANY_POLICY, type PolicyOptions } from '#engine/paths/policies';
import { PURPOSES, usesFor } from '#engine/paths/purposes';
import { STRENGTHS } from '#engine/paths/strength';
import type { VerifyOptions } from '#engine/paths/verify';
import type { Certificate } from '#engine/x509/certificate';
import { requireOid, type Vocabulary } from '#engine/x509/name-text';
import { optionNames } from '#packages/common/option-names';
import { chooseExactly, listChoices } from '#tcl/values/choices';
import { formatList, listItems } from '#tcl/values/list';
import { asBoolean } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { withoutHostPrefix } from '../objects/extensions/general-names';
import { asCertificates, asCrls, oneOf } from '../reader/choose';
import { contentsOf } from '../reader/contents';
import { readOptions } from './options';
import { asRequirements } from './uses';
import { asTime, now, usageError } from './words';

export const VERIFY_OPTIONS = {
  '-time seconds': 'Validates at this time, not now.',
  '-host name': 'The certificate must be for this host name or IP address.',
  '-purpose name': 'It and its CAs must allow serverAuth, clientAuth, codeSigning, emailProtection or another.',
  '-crls list': 'Each certificate below the trusted one must be covered by one of these CRLs, and not revoked.',
  '-pinned bool': 'A trusted certificate need not be a CA, if it is this very certificate or a version 1 root.',
  '-strength level': 'any; compatible, the default, which refuses MD5; or modern, also SHA-1 and short keys.',
  '-policies oids': 'The certificate policies that are acceptable, where one is required.',
  '-explicit_policy bool': 'Requires an acceptable policy.',
  '-inhibit_mapping bool': 'Does not let a CA map one policy to another.',
  '-inhibit_any_policy bool': 'Does not let anyPolicy stand for other policies.',
  '{validate args} options': 'Options of validate_cert, for the certificate itself.',
} as const;

const NAMES: readonly Value[] = optionNames(VERIFY_OPTIONS);

type Options = ReadonlyMap<string, Value>;

/** The leaf is undefined if it is too damaged to read. Certificates that come with it join the intermediates. */
export function asVerification(
  [value, trusted, ...rest]: readonly Value[],
  vocabulary: Vocabulary,
): [leaf: Certificate | undefined, options: VerifyOptions] {
  const [pool, pairs] = splitPool(rest);
  const options = readOptions(pairs, VERIFY_OPTIONS);
  const time = asTime(options.get('-time') ?? now());
  const leaf = oneOf('certificate', value, 'CERT INVALID').certificate;
  const companions = leaf && contentsOf(value).length > 1 ? asCertificates(value) : [];
  const intermediates = asCertificates(pool);
  const crls = options.get('-crls');
  return [
    leaf,
    {
      time,
      leaf: leafRequirements(options, time, vocabulary),
      strength: chooseExactly(options.get('-strength') ?? 'compatible', STRENGTHS, 'strength'),
      isPinned: asBoolean(options.get('-pinned') ?? 0),
      policies: policyOptions(options, vocabulary),
      anchors: asCertificates(trusted),
      intermediates: companions.length > 0 ? [...companions, ...intermediates] : intermediates,
      crls: crls === undefined ? undefined : asCrls(crls),
    },
  ];
}

/** An option is a short word. What else stands in its place is not quoted, as it may hold a private key. */
function splitPool(words: readonly Value[]): [pool: Value, pairs: readonly Value[]] {
  const isWord = (word: Value): boolean => typeof word !== 'object' && /^\S.{0,40}$/.test(str(word));
  const [pool, ...pairs] = words.length > 0 && !isWord(words[0]) ? words : ['', ...words];
  if (pairs.every((word, index) => index % 2 === 1 || isWord(word))) return [pool, pairs];
  throw usageError('expected an option: the intermediates must be one list, before the options');
}

/** Fails as tcllib's verify_cert does, spelling included. */
export function refuseUnknownArgument(args: readonly Value[]): void {
  const [, pairs] = splitPool(args.slice(2));
  const unknown = pairs.find((word, index) => index % 2 === 0 && !NAMES.includes(word));
  if (unknown !== undefined) throw usageError(formatList(['unknown agument', unknown]));
}

function leafRequirements(options: Options, time: Seconds, vocabulary: Vocabulary): Requirements {
  const requirements = asRequirements(listItems(options.get('validate args') ?? ''), time, vocabulary);
  const [host, purpose] = [options.get('-host'), options.get('-purpose')];
  const uses: Use[] = [...requirements.uses];
  if (host !== undefined) uses.push({ kind: 'host', name: withoutHostPrefix(str(host)) });
  if (purpose !== undefined) uses.push(...usesFor(asPurpose(str(purpose), vocabulary)));
  return { ...requirements, uses };
}

function asPurpose(name: string, vocabulary: Vocabulary): Oid {
  const oid = vocabulary.findOid(name);
  if (oid !== undefined) return oid;
  throw new PkiError(
    'OID UNKNOWN',
    `bad purpose "${name}": must be ${listChoices([...Object.keys(PURPOSES), 'an OID'])}`,
  );
}

function policyOptions(options: Options, vocabulary: Vocabulary): PolicyOptions {
  const isSet = (name: string): boolean => asBoolean(options.get(name) ?? 0);
  const names = listItems(options.get('-policies') ?? '').map(str);
  return {
    accepted: names.map((name) => (name === 'anyPolicy' ? ANY_POLICY : requireOid(name, vocabulary))),
    isExplicit: isSet('-explicit_policy'),
    inhibitsMapping: isSet('-inhibit_mapping'),
    inhibitsAnyPolicy: isSet('-inhibit_any_policy'),
  };
}
