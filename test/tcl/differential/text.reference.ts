import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameAsTclsh } from '../../support/compare';
import { double, integer, joined, oneOf, sample, textOf } from './arbitraries';

const flags = fc.subarray([...'-+ #0']).map((chosen) => chosen.join(''));
const field = (types) => joined('{%', flags, oneOf('  1 7 24'), oneOf('  . .0 .1 .5 .17 .40'), oneOf(types), '|} ');

test('format', () => {
  const tie = fc.integer({ min: -999, max: 999 }).map((eighths) => `${eighths / 8}`);
  const script = fc.oneof(
    joined('format ', field('d i u x X o b hd hu hx ld lld llx llo'), integer),
    joined('format ', field('f e E g G'), fc.oneof(double, tie, integer, oneOf('Inf -Inf 9.9999995 5e-324'))),
    joined('format ', field('s'), textOf('aé ', 6)),
    joined('format ', textOf('%%1$*.-sdl', 5), ' 2 3'),
  );
  assertSameAsTclsh(sample(script, 10000));
});

test('scan', () => {
  const conversion = joined(oneOf('% % % %* %2 %3'), oneOf('d i u o x b f s ld lld [0-7] [^a]'));
  const format = fc.array(fc.oneof(conversion, conversion, fc.constantFrom(' ', '.', '%c', '%n')), { maxLength: 3 });
  const script = fc.oneof(
    joined(
      'scan ',
      textOf('0179abx.e- ', 7),
      ' {',
      format.map((parts) => parts.join('')),
      '}',
    ),
    joined('scan ', integer, ' ', oneOf('%d %ld %lld %u %x')),
    joined('scan {1 2} ', textOf('%%1$*[]dlc', 5), fc.constantFrom('', ' x', ' x y')),
  );
  assertSameAsTclsh(sample(script, 10000));
});

test('binary', () => {
  const count = oneOf('  * 0 1 2 5');
  const packed = fc.oneof(
    fc.tuple(joined(oneOf('a A'), count), textOf('a\0 \xff', 4)),
    fc.tuple(joined(oneOf('b B'), count), textOf('01', 11)),
    fc.tuple(joined(oneOf('h H'), count), textOf('09aF', 5)),
    fc.tuple(oneOf('c s S t i I n w W m'), fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n)),
    fc.tuple(oneOf('f r R d q Q'), double),
    fc.tuple(oneOf('c* S2 w0'), fc.constant('{1 -2 300}')),
    fc.tuple(oneOf('x x3 X X2 X* @0 @6 @*'), fc.constant('')),
  );
  const packing = fc
    .array(packed, { maxLength: 4 })
    .map((all) => `{${all.map(([f]) => f).join('')}} ${all.map(([, v]) => v).join(' ')}`);
  const unpacked = joined(oneOf('a A b B h H c cu s Su t i Iu n w Wu m x X'), count);
  const bytes = textOf('\0\x01 a\x7f\x80\xf0\xff', 14);
  const script = fc.oneof(
    joined('binary format ', packing),
    joined('lassign {} a b c; list [binary scan ', bytes, ' ', unpacked, unpacked, unpacked, ' a b c] $a $b $c'),
    joined(
      'set x {}; binary scan ',
      textOf('\0 a@\x81\xff', 14),
      ' ',
      oneOf('f r R d q Q'),
      '* x; binary format Q* $x',
    ),
    joined('binary encode ', oneOf('base64 uuencode'), ' -maxlen ', oneOf('0 5 9 61'), ' ', bytes),
    joined('binary decode uuencode [binary encode uuencode ', bytes, ']'),
    joined('binary decode hex ', oneOf(' -strict'), ' ', textOf('0aF \ng', 6)),
    joined('binary decode base64 -strict ', textOf('YQa+= ', 7)),
  );
  assertSameAsTclsh(sample(script, 10000));
});

test('string', () => {
  const text = textOf('abAé _1', 6);
  const index = oneOf('-1 0 1 2 9 end end-1');
  const script = fc.oneof(
    // Where tclsh compiles `string replace`, it repeats characters for a range that is empty.
    joined('[list string] ', oneOf('range replace toupper totitle'), ' ', text, ' ', index, ' ', index),
    joined('string ', oneOf('index wordstart wordend'), ' ', text, ' ', index),
    joined('string ', oneOf('first last'), ' ', textOf('ab', 2), ' ', textOf('ab', 6), ' ', index),
    joined(
      'string ',
      oneOf('compare equal match'),
      ' ',
      oneOf(' -nocase'),
      ' ',
      textOf('aB*?[]-', 4),
      ' ',
      textOf('abB', 3),
    ),
    joined(
      'string map ',
      oneOf(' -nocase'),
      ' [list ',
      textOf('ab', 2),
      ' 1 ',
      textOf('aB', 2),
      ' b] ',
      textOf('abB', 8),
    ),
    joined(fc.constantFrom('split', 'string trim', 'string trimleft'), ' ', text, ' ', textOf('a _', 2)),
    joined(
      'set at ok; string is ',
      oneOf('integer double boolean list'),
      ' -failindex at ',
      textOf('018x.e- {"o', 4),
      '; set at',
    ),
  );
  assertSameAsTclsh(sample(script, 10000));
});

test('the class and case of every character up to the phonetic letters', () => {
  const classes = 'alnum alpha ascii control digit graph lower print punct space upper wordchar xdigit';
  const describe = (code) =>
    `set c [format %c ${code}]; list [lmap k {${classes}} {string is $k $c}] [string toupper $c] [string tolower $c] [string totitle $c]`;
  assertSameAsTclsh(Array.from({ length: 0x290 }, (_, code) => describe(code)));
});
