import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameAsTclsh } from '../../support/compare';
import { double, integer, joined, oneOf, sample, textOf } from './arbitraries';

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
  // Doubles compare by their bits, since tclsh misprints some powers of two, such as 2.0**64.
  const exactly = '; if {[string is entier $x]} {set x} else {binary encode hex [binary format Q $x]}';
  assertSameAsTclsh(sample(joined('set x [expr {', expression, '}]', exactly), 6000));
  // An expression that arrives as a value is not compiled the first time.
  assertSameAsTclsh(sample(joined('set x {', expression, '}; set x [expr $x]', exactly), 3000));
});

test('the printing of doubles', () => {
  const printable = fc
    .double({ noNaN: true, noDefaultInfinity: true })
    .filter((x) => !Number.isInteger(Math.log2(Math.abs(x))));
  const short = fc
    .tuple(fc.integer(), fc.integer({ min: -25, max: 25 }))
    .map(([digits, power]) => `${digits}e${power}`);
  assertSameAsTclsh(
    sample(
      joined(
        'expr {1.0 * ',
        fc.oneof(
          printable.map((x) => x.toExponential()),
          short,
        ),
        '}',
      ),
      3000,
    ),
  );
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
