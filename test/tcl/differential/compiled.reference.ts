import { test } from 'node:test';
import fc from 'fast-check';
import { assertSameAsTclsh } from '../../support/compare';
import { integer, joined, oneOf, sample } from './arbitraries';

// The short cuts that compiled code takes, with operands on both sides of each limit.

const operand = fc.oneof(oneOf('$a $b $c'), oneOf('$a $b $c'), fc.nat(40).map(String));
const setUp = joined(
  'set a [expr ',
  integer,
  ']; set b [expr ',
  integer,
  ']; set c ',
  oneOf('0 7 -1 2.5 0x10 x'),
  '; ',
);

const { arithmetic } = fc.letrec((self) => ({
  arithmetic: fc.oneof(
    { maxDepth: 3 },
    operand,
    joined('(', self('arithmetic'), oneOf('+ - * * / % & | ^ < == >='), self('arithmetic'), ')'),
    joined('(', self('arithmetic'), oneOf('<< >>'), fc.nat(40), ')'),
    joined('(', self('arithmetic'), '<< (', self('arithmetic'), '% 40))'),
    joined(
      '(',
      self('arithmetic'),
      oneOf('&255 &0x7fffffff &0xffffffff &0x1ffffffff %1 %256 %2147483648 %4294967296'),
      ')',
    ),
  ),
}));

const withOutcome = (command) =>
  joined(
    setUp,
    'if {[catch {',
    command,
    '} x]} {list error} else {expr {[string is entier $x] ? $x : [format %.15g $x]}}',
  );

test('arithmetic on variables', () => assertSameAsTclsh(sample(withOutcome(joined('expr {', arithmetic, '}')), 5000)));

test('unbraced expressions', () => {
  const call = joined(
    'expr ',
    fc.oneof(arithmetic, joined('"', arithmetic, ' "'), joined('-$a ** 2 - $b', oneOf(' 0 .5'))),
  );
  assertSameAsTclsh(sample(withOutcome(call), 3000));
});

const inProc = (...parts) => joined('apply {{} {', ...parts, '}}');
const steps = (step) =>
  fc.array(joined('catch {', step, '; list}; '), { minLength: 8, maxLength: 30 }).map((all) => all.join(''));
const name = oneOf('a a a b');

test('lists that are changed in place while others hold them', () => {
  const index = oneOf('0 1 3 17 20 end end-1 -1 {}');
  const step = fc.oneof(
    joined('lappend ', name, ' ', oneOf('1 x #y $b')),
    joined('lappend ', name, ' p q'),
    joined('lset ', name, ' ', index, ' ', oneOf('1 x $b')),
    joined('lset ', name, ' ', index, ' 0 ', fc.nat(3)),
    joined('set ', name, ' $', name),
    joined('set ', name, ' [lrange $', name, ' 0 ', index, ']'),
    joined('set a [lreplace $a[set a {}] end end]'),
    joined('set ', name, ' [', oneOf('linsert lreplace'), ' $', name, ' 0 0]'),
    joined('set ', name, ' [lassign $', name, ' first]'),
    joined('set ', name, ' [concat $', name, ' [list ', oneOf('1 #y'), ']]'),
    joined('lappend seen [lindex $', name, ' ', index, '] [llength $', name, ']'),
    joined('lappend seen [lindex $a [lset a 0 ', fc.nat(), '; lindex $a 0; lappend a z; list ', index, ']]'),
    joined('lappend seen [dict exists $', name, ' p] [string length $', name, ']'),
    joined('apply {{} {upvar 1 ', name, ' v; lappend v up; list}}'),
  );
  const start = joined('set seen {}; set b {}; set a [lrepeat ', oneOf('0 3 19 40'), ' 0]; ');
  assertSameAsTclsh(sample(inProc(start, steps(step), 'list $a $b $seen'), 1500));
});

test('dicts that are changed in place while others hold them', () => {
  const key = oneOf('1 2 k l 30');
  const step = fc.oneof(
    joined('dict ', oneOf('set incr lappend append'), ' ', name, ' ', key, ' ', oneOf('1 5 x')),
    joined('dict set ', name, ' ', key, ' ', key, ' ', fc.nat(3)),
    joined('dict unset ', name, ' ', key),
    joined('dict for {k v} $', name, ' {lappend seen $k $v; dict set a $k ', fc.nat(3), '; dict unset a ', key, '}'),
    joined('set ', name, ' $', name),
    joined('set ', name, ' [dict create k $', name, ' l 2]'),
    joined('lappend seen [dict size $', name, '] [llength $', name, '] [dict get $', name, ' ', key, ']'),
    joined('lappend seen [dict exists $a [dict set a ', key, ' new; list ', key, ']]'),
  );
  const start = joined(
    'set seen {}; set b {}; set a {}; for {set i 0} {$i < ',
    oneOf('0 3 20'),
    '} {incr i} {dict set a $i 0}; ',
  );
  assertSameAsTclsh(sample(inProc(start, steps(step), 'list $a $b $seen'), 1500));
});

test('binary scan of numbers at an offset', () => {
  const format = joined(oneOf('@${at} x${at} c'), oneOf('cc cuS Sui Iuw sWu c2c 1cc ucc'));
  const start = joined('set x -; set y -; set at ', oneOf('0 1 3 9 12 -1 02 *'), '; ');
  const scan = joined('list [binary scan "\\xff\\x80abc\\u0100\\xfe\\0wxyz" ', format, ' x y] $x $y');
  assertSameAsTclsh(sample(inProc(start, scan), 500));
});

test('lsort of long lists', () => {
  const long = (item) => fc.array(item, { minLength: 200, maxLength: 400 }).map((items) => ` {${items.join(' ')}}`);
  const word = joined(
    oneOf('item item itemitemitem'),
    fc.string({ unit: fc.constantFrom(...'abB01é€'), maxLength: 10 }),
  );
  const options = oneOf('-increasing -decreasing -unique -indices -nocase');
  const numbers = (order, extremes) =>
    joined(order, long(fc.oneof(fc.integer({ min: -50, max: 50 }), oneOf(extremes))));
  const sorted = fc.oneof(
    long(word),
    numbers('-integer', '0x10 7'),
    numbers('-integer', '9223372036854775807 9223372036854775806 -9223372036854775807'),
    numbers('-real', '1e-3 2.5 -0.0'),
    numbers('-real', 'Inf -1e308 1e308'),
  );
  assertSameAsTclsh(sample(joined('lsort ', options, ' ', sorted), 200));
});

test('incr', () => assertSameAsTclsh(sample(joined(setUp, 'incr a ', oneOf('$b $c 1 -1')), 1000)));
