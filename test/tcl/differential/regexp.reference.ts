import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameCalls } from '../../support/compare';
import { oneOf, sample } from './arbitraries';

const joined = (part: fc.Arbitrary<string>, minLength: number, maxLength: number, separator = '') =>
  fc.array(part, { minLength, maxLength }).map((parts) => parts.join(separator));

const quantifier = oneOf('       * * + + ? *? +? ?? {2} {0,2} {1,2}? {1,1} {1,1}? {2,} {0}');
const quantified = (atom: fc.Arbitrary<string>) => fc.tuple(atom, quantifier).map((parts) => parts.join(''));
const character = oneOf(String.raw`a a a b b c . [ab] [^a] \w \s \W`);
const constraint = oneOf(String.raw`^ $ \m \M \y \Y \A \Z (?=a) (?!b) (?=b*c)`);

function expression(depth: number): fc.Arbitrary<string> {
  const items = [
    { arbitrary: quantified(character), weight: 8 },
    { arbitrary: constraint, weight: 1 },
  ];
  if (depth > 0) {
    const group = fc.tuple(oneOf('( ( (?:'), expression(depth - 1)).map(([open, body]) => `${open}${body})`);
    items.push({ arbitrary: quantified(group), weight: 5 });
  }
  const branch = joined(fc.oneof(...items), 1, 3);
  return fc.oneof(branch, branch, joined(branch, 1, 3, '|'));
}

const text = joined(fc.constantFrom(...'aaaabbbcA \n'), 0, 9);
const options = fc.subarray(['-all', '-nocase', '-linestop', '-lineanchor']);
const start = fc.constantFrom([], [], [], ['-start', '1'], ['-start', 'end-2']);

function matchCalls(count: number): string[][] {
  return sample(fc.tuple(options, start, fc.subarray(['-indices']), expression(2), text), count).map((words) =>
    ['regexp', '-inline', words].flat(2),
  );
}

function substitutionCalls(count: number): string[][] {
  const spec = oneOf(String.raw`X <&> \2\1 \&\\\x `);
  return sample(fc.tuple(options, start, expression(1), text, spec), count).map((words) => ['regsub', words].flat(2));
}

function backReferenceCalls(count: number): string[][] {
  const group = joined(quantified(character), 1, 2).map((body) => `(${body})`);
  const reference = oneOf(String.raw`\1 \1 \1* \1+ \1? \1{2} (\1) (?:b\1)+`);
  const pattern = fc.tuple(oneOf(' ^'), group, joined(quantified(character), 0, 1), reference, oneOf(' $ b'));
  return sample(fc.tuple(pattern, text), count).map(([parts, subject]) => [
    ...['regexp', '-inline', '-indices'],
    ...[parts.join(''), subject],
  ]);
}

/** Pieces of syntax in any order, so that most patterns are malformed. */
function syntaxCalls(count: number): string[][] {
  const prefix = oneOf('     (?b) (?b) (?e) (?x) (?q) (?ix) (?bx) ***= ***: (?n)');
  const piece = fc.oneof(
    oneOf(
      String.raw`a b 1 2 , - - ( ) ( ) [ ] [ ] [^ { } * + ? | . # \( \) \{ \} \< \1 \0 \12 \d \W \x4 \u61 \q \e \cA`,
    ),
    oneOf(String.raw`a b (?: (?#c) [:alpha:] [:x:] [.a.] [.zero.] [=a=] [. .] {1} {1,2} {2,1} {256} \{1\} [a-c] ^ $`),
    fc.constantFrom(' ', '\\', 'a', 'b'),
  );
  return sample(fc.tuple(prefix, joined(piece, 0, 6)), count).flatMap((parts) => [
    ['regexp', '-about', '--', parts.join('')],
    ['regexp', '-all', '-inline', '--', parts.join(''), 'aab-1,2 (b){1}*+?|^a$[0].#\\'],
  ]);
}

test('matches and groups agree with tclsh', () => assertSameCalls(matchCalls(6000)));
test('substitutions agree with tclsh', () => assertSameCalls(substitutionCalls(2000)));
test('back references agree with tclsh', () => assertSameCalls(backReferenceCalls(2000)));
test('syntax errors and properties agree with tclsh', () => assertSameCalls(syntaxCalls(3000)));
