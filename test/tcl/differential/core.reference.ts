import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameAsTclsh } from '../../support/compare';

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 1), numRuns });
const oneOf = (words) => fc.constantFrom(...words.split(' '));
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

/** A word that holds exactly this text. */
const word = (text) => `"${[...text].map((c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`).join('')}"`;
const textOf = (alphabet, maxLength) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength }).map(word);

const nearPowerOfTwo = fc
  .tuple(fc.constantFrom(31n, 32n, 53n, 63n, 64n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([bits, offset, sign]) => sign * (2n ** bits + offset));
const integer = fc.oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.integer(),
  nearPowerOfTwo,
  fc.bigInt(-(2n ** 90n), 2n ** 90n),
);
const double = fc.oneof(
  fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((value) => value.toExponential()),
  oneOf('0.5 -2.5 1e17 1e-5 3.0 -0.0 1e300'),
);

test('expressions', () => {
  // Functions such as sin and pow are left out: their last digit depends on the maths library.
  const { expression } = fc.letrec((self) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(integer, integer, double).map(String),
      joined('(', self('expression'), oneOf('+ - * / % & | ^ < > <= >= == != && ||'), ' ', self('expression'), ')'),
      joined(integer, oneOf('+ - * / % & | ^'), integer, oneOf('+ - * / % & | ^ < == &&'), integer),
      joined('(', self('expression'), oneOf('<< >>'), fc.integer({ min: -1, max: 70 }), ')'),
      joined('(', integer, ')**', fc.integer({ min: -2, max: 5 })),
      joined(oneOf('- + ~ !'), self('expression')),
      joined('(', self('expression'), '?', self('expression'), ':', self('expression'), ')'),
      joined(oneOf('abs int wide entier round double floor ceil bool'), '(', self('expression'), ')'),
      joined(oneOf('min max fmod'), '(', self('expression'), ',', self('expression'), ')'),
    ),
  }));
  assertSameAsTclsh(sample(joined('expr {', expression, '}'), 6000));
});

test('numbers as people spell them', () => {
  const text = textOf('0178xbo.e-+ ', 5);
  assertSameAsTclsh(
    sample(joined('set x ', text, '; ', fc.constantFrom('expr {$x + 0}', 'expr {$x}', 'incr x')), 3000),
  );
});

test('list quoting and parsing', () => {
  const text = textOf('ab {}[]"\\$;#\n\t', 7);
  const script = fc.oneof(
    joined('list ', text, ' ', text),
    joined('list [list ', text, '] [dict create ', text, ' ', text, ']'),
    joined('lmap x ', text, ' {binary encode hex $x}'),
    joined('concat ', text, ' ', text),
    joined('info complete ', text),
    joined('set a 1; set b(a) 2; set b(b) 3; subst -nocommands ', textOf('ab$(){}\\:', 6)),
  );
  assertSameAsTclsh(sample(script, 8000));
});

test('list commands', () => {
  const items = fc.array(oneOf('a B b A a1 a01 a10 A2 9 10 _'), { maxLength: 6 }).map((all) => `{${all.join(' ')}}`);
  const index = oneOf('-1 0 1 2 5 9 end end-1 end+1 end-9 1+1');
  const options = (names) => fc.subarray(names.split(' ')).map((chosen) => chosen.join(' '));
  const script = fc.oneof(
    joined(oneOf('lrange lreplace linsert'), ' ', items, ' ', index, ' ', index),
    joined('lreplace ', items, ' ', index, ' ', index, ' x'),
    joined('set l ', items, '; lset l ', index, ' x'),
    joined('lsort ', options('-dictionary -decreasing -nocase -unique -indices'), ' ', items),
    joined(
      'lsearch ',
      options('-all -inline -not -nocase -exact'),
      ' -start ',
      index,
      ' ',
      items,
      ' ',
      oneOf('a a* ?1 10'),
    ),
    joined('lsearch ', oneOf('-sorted -bisect'), ' -start ', index, ' [lsort ', items, '] ', oneOf('a B 9 z')),
  );
  assertSameAsTclsh(sample(script, 6000));
});

test('the order of array elements', () => {
  const step = joined(fc.constantFrom('incr', 'incr', 'incr', 'unset -nocomplain'), ' a(', textOf('ab01é', 4), ')');
  const steps = fc.array(step, { maxLength: 300, size: 'max' }).map((all) => `${all.join(';')}; array get a`);
  assertSameAsTclsh(sample(steps, 60));
});
