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

test('incr', () => assertSameAsTclsh(sample(joined(setUp, 'incr a ', oneOf('$b $c 1 -1')), 1000)));
