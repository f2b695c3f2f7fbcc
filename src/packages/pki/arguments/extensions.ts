/** The `extensions` argument of create_cert: names, each with a list of `critical` and its arguments. */

import { PkiError } from '../../../engine/errors';
import type { ExtensionName, ExtensionValues } from '../../../engine/x509/extensions/codecs';
import { type BasicConstraints, KEY_USAGES, keyUsageMask } from '../../../engine/x509/extensions/constraints';
import { buildExtension, type Extension, findExtension } from '../../../engine/x509/extensions/extension';
import type { DistributionPoint } from '../../../engine/x509/extensions/references';
import type { GeneralName, TextName } from '../../../engine/x509/general-name';
import { asDict } from '../../../tcl/values/dict';
import { listItems } from '../../../tcl/values/list';
import { asBoolean, asInt } from '../../../tcl/values/numbers';
import { str, type Value } from '../../../tcl/values/value';
import { hashOrder } from '../../../tcl/variables/hash-order';

interface Reader<Name extends ExtensionName> {
  /** The arguments after `critical`, of which there is at least one. */
  readonly usage: string;
  read(args: readonly Value[]): ExtensionValues[Name];
}

const READERS: { readonly [Name in ExtensionName]?: Reader<Name> } = {
  basicConstraints: { usage: 'allowCA ?caDepth?', read: readBasicConstraints },
  subjectAltName: { usage: 'type name ?type name ...?', read: readAlternativeNames },
  keyUsage: { usage: 'usage ?usage ...?', read: readKeyUsage },
  cRLDistributionPoints: { usage: 'point ?point ...?', read: (points) => points.map(readDistributionPoint) },
};

/** The extensions in the order in which tcllib writes them, which is that of a Tcl array. */
export function asExtensions(value: Value, isCa: boolean): Extension[] {
  const byName = new Map<string, Extension>();
  for (const [key, words] of asDict(value).entries()) {
    const name = str(key).replace(/^id-ce-/, '');
    if (!Object.hasOwn(READERS, name)) throw unsupported(`Unknown extension: ${key}`);
    byName.set(name, readExtension(name as ExtensionName, listItems(words)));
  }
  if (isCa) {
    const pathLength = findExtension([...byName.values()], 'basicConstraints')?.pathLength;
    byName.set('basicConstraints', buildExtension('basicConstraints', true, { isCa, pathLength }));
  }
  return hashOrder(byName.keys()).flatMap((name) => byName.get(name) ?? []);
}

function readExtension<Name extends ExtensionName>(name: Name, [critical, ...args]: readonly Value[]): Extension {
  const { usage, read } = READERS[name] as Reader<Name>;
  if (args.length === 0) throw invalid(`the ${name} extension should be "critical ${usage}"`);
  return buildExtension(name, asBoolean(critical), read(args));
}

function readBasicConstraints([allowCa, depth = '']: readonly Value[]): BasicConstraints {
  const isLimited = depth !== '' && asInt(depth) >= 0;
  return { isCa: asBoolean(allowCa), pathLength: isLimited ? asInt(depth) : undefined };
}

const ALTERNATIVE_NAME_KINDS: readonly TextName['kind'][] = ['rfc822Name', 'dNSName'];

function readAlternativeNames(words: readonly Value[]): GeneralName[] {
  const names: GeneralName[] = [];
  for (let index = 0; index < words.length; index += 2) {
    const kind = findIgnoringCase(words[index], ALTERNATIVE_NAME_KINDS);
    if (!kind) throw unsupported(`Unknown subjectAltName type: ${str(words[index])}`);
    const text = str(words[index + 1] ?? '');
    if (text === '') throw invalid(`the subjectAltName type ${kind} needs a name after it`);
    names.push({ kind, text });
  }
  return names;
}

function readKeyUsage(words: readonly Value[]): number {
  const usages = words.map((word) => {
    const usage = findIgnoringCase(word, KEY_USAGES);
    if (!usage) throw invalid(`Invalid key usage: ${str(word).toLowerCase()}`);
    return usage;
  });
  return keyUsageMask(usages);
}

const POINT_SHAPE = 'a distribution point should be "distributionPoint {name {type url value URL}}"';

function readDistributionPoint(point: Value): DistributionPoint {
  const name = onlyField(point, 'distributionPoint', 'crlDistributionPoint option');
  const fields = asDict(onlyField(name, 'name', 'crlDistributionPointNameType'));
  const [type, url] = [fields.get('type'), fields.get('value')];
  if (type === undefined || url === undefined) throw invalid(POINT_SHAPE);
  if (str(type) !== 'url') throw unsupported(`Unsupported crlDistributionPointName choice: ${str(type)}`);
  return { name: { fullName: [{ kind: 'uniformResourceIdentifier', text: str(url) }] } };
}

/** The value of a dict that may have just this key. `role` is tcllib's term for its keys. */
function onlyField(value: Value, key: string, role: string): Value {
  const entries = asDict(value).entries();
  const other = entries.find(([name]) => name !== key);
  if (other) throw unsupported(`Unsupported ${role}: ${other[0]}`);
  if (entries.length === 0) throw invalid(POINT_SHAPE);
  return entries[0][1];
}

function findIgnoringCase<Choice extends string>(word: Value, choices: readonly Choice[]): Choice | undefined {
  const wanted = str(word).toLowerCase();
  return choices.find((choice) => choice.toLowerCase() === wanted);
}

function invalid(message: string): PkiError {
  return new PkiError('EXTENSION INVALID', message);
}

function unsupported(message: string): PkiError {
  return new PkiError('EXTENSION UNSUPPORTED', message);
}
