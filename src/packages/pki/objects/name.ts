/** Distinguished names, as scripts write them. */

import { PkiError } from '#engine/errors';
import { buildName, type Name } from '#engine/x509/name';
import { formatName, parseName, requireOid, splitName, type Vocabulary } from '#engine/x509/name-text';
import { listItems } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import type { Held } from '../reader/contents';

/** From labels and values in turn: `{O Acme CN Alice}`. */
export function nameFromList(value: Value, vocabulary: Vocabulary): Name {
  const words = listItems(value).map(str);
  if (words.length % 2 !== 0) {
    throw new PkiError('NAME INVALID', 'a name must be a list of labels and values, such as {O Acme CN Alice}');
  }
  const labels = words.filter((_, index) => index % 2 === 0);
  return buildName(
    labels.map((label, index) => [{ type: requireOid(label, vocabulary), value: words[2 * index + 1] }]),
  );
}

/**
 * The `subject` of a key, request or certificate. A certificate's own bytes are kept unless the
 * script has changed the text, since what a CA issues must name it in just those (RFC 5280 4.1.2.6).
 */
export function subjectOf(held: Held, what: string, vocabulary: Vocabulary): Name {
  const subject = findSubject(held, vocabulary);
  if (subject) return subject;
  throw new PkiError('NAME INVALID', `the ${what} has no subject: add one, as in "dict set key subject CN=Alice"`);
}

export function findSubject(held: Held, vocabulary: Vocabulary): Name | undefined {
  const subject = (held.fields ?? held.toDict(vocabulary)).get('subject');
  if (subject === undefined) return undefined;
  const original = held.certificate?.subject;
  const isUnchanged = original && formatName(original.rdns, vocabulary) === str(subject);
  return isUnchanged ? original : buildName(parseName(str(subject), vocabulary));
}

/** The first CN of a name written as text, whether or not its other labels are known. */
export function findCommonName(text: string, vocabulary: Vocabulary): string | undefined {
  const attributes = splitName(text, vocabulary)?.flat();
  return attributes?.find(({ label }) => label.toUpperCase() === 'CN')?.value;
}
