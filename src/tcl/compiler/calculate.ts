/** Works out an expression straight from its tree, which is quicker than compiling it to run once. */

import { toResult } from '../expr/arithmetic';
import { ARITHMETIC, COMPARISONS, negation, STRING_OPERATORS, UNARY } from '../expr/operators';
import type { Binary, Expression } from '../expr/parser';
import type { Interp } from '../interp';
import { asBoolean } from '../values/numbers';
import { flag, type Value } from '../values/value';
import { interpret, substitute } from './interpret';

/** The value as `expr` returns it. */
export function calculate(interp: Interp, node: Expression): Value {
  const value = operandValue(interp, node);
  return node.kind === 'unary' || node.kind === 'binary' ? value : toResult(value);
}

function operandValue(interp: Interp, node: Expression): Value {
  switch (node.kind) {
    case 'number':
      return node.value;
    case 'word':
      return substitute(interp, node.parts, (command) => interpret(interp, command, false));
    case 'unary': {
      const operand = operandValue(interp, node.operand);
      return node.operator === '!' ? flag(negation(operand)) : UNARY[node.operator](operand);
    }
    case 'conditional':
      return operandValue(interp, asBoolean(operandValue(interp, node.test)) ? node.ifTrue : node.ifFalse);
    case 'call':
      return interp.invoke([`tcl::mathfunc::${node.name}`, ...node.args.map((each) => operandValue(interp, each))]);
    default:
      return chainValue(interp, node as Binary);
  }
}

/** A loop, since `expr [join $terms +]` gives a tree as deep as the list is long. */
function chainValue(interp: Interp, last: Binary): Value {
  const steps = [last];
  for (let { left } = last; left.kind === 'binary'; left = left.left) steps.push(left);
  const [first] = steps.reverse();
  let value = sideValue(interp, first.left, first.operator);
  for (const { operator, right } of steps) {
    if (operator === '&&') value = flag(asBoolean(value) && asBoolean(operandValue(interp, right)));
    else if (operator === '||') value = flag(asBoolean(value) || asBoolean(operandValue(interp, right)));
    else {
      const other = sideValue(interp, right, operator);
      value = ARITHMETIC[operator]?.(value, other) ?? flag(COMPARISONS[operator](value, other));
    }
  }
  return value;
}

/** As a string, a number is what was written: 0x10 is not 16. */
function sideValue(interp: Interp, side: Expression, operator: string): Value {
  return side.kind === 'number' && STRING_OPERATORS.includes(operator) ? side.text : operandValue(interp, side);
}
