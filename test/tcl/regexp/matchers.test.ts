import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ExactMatcher } from '#tcl/regexp/exact-matcher';
import { NativeMatcher } from '#tcl/regexp/native-matcher';
import { nativeReach } from '#tcl/regexp/native-reach';
import { parsePattern } from '#tcl/regexp/pattern-parser';

const joined = (part, maxLength) => fc.array(part, { maxLength }).map((parts) => parts.join(''));
const quantified = (atom) =>
  fc.tuple(atom, fc.constantFrom('', '', '*', '+', '?', '*?', '+?', '{2}')).map((parts) => parts.join(''));
const item = fc.oneof(quantified(fc.constantFrom('a', 'b', 'c', '.', '[ab]')), fc.constantFrom('^', '$', '\\y'));
const group = fc.array(joined(item, 2), { minLength: 1, maxLength: 2 }).map((branches) => `(${branches.join('|')})`);

test('the two matchers agree wherever the native one is trusted', () => {
  const cases = fc.tuple(joined(fc.oneof(item, quantified(group)), 4), joined(fc.constantFrom(...'aabbc \n'), 8));
  let compared = 0;
  for (const [source, text] of fc.sample(cases, { numRuns: 8000, seed: 1 })) {
    const pattern = parsePattern(source, {});
    if (nativeReach(pattern) < text.length) continue;
    const start = compared++ % (text.length + 1);
    const expected = new ExactMatcher(pattern).locate(text, start);
    assert.deepEqual(new NativeMatcher(pattern.tree).locate(text, start), expected, `${source} on "${text}"`);
  }
  assert.ok(compared > 2000);
});

test('everyday patterns go to the native matcher', () => {
  for (const source of ['CN=([^,]+)', '^(\\d+)\\.(\\d+)$', '\\m(start|stop)\\M', '^([0-9a-f]{2}:)*$', '\\s+']) {
    assert.equal(nativeReach(parsePattern(source, {})), Infinity, source);
  }
});

test('an automaton with more states than it may keep still matches', () => {
  const text = fc.sample(fc.noBias(fc.constantFrom('a', 'b')), { numRuns: 20_000, seed: 1 }).join('');
  const end = text.lastIndexOf('a', text.length - 13) + 13;
  assert.deepEqual(new ExactMatcher(parsePattern('.*a.{12}', {})).locate(text, 0), [[0, end]]);
});
