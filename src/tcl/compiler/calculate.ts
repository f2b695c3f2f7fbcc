/** Works out an expression straight from its tree, which is quicker than compiling it to run once. */

import { toResult } from '../expr/arithmetic';
import type { Binary, Expression } from '../expr/expression-tree';
import { ARITHMETIC, COMPARISONS, negation, STRING_OPERATORS, UNARY } from '../expr/operators';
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
function chainValue(interp: Interp, root: Binary): Value {
  const open: { readonly node: Binary; left?: Value }[] = [];
  for (let next: Expression = root; ; ) {
    for (; next.kind === 'binary'; next = next.left) open.push({ node: next, left: undefined });
    let top = open[open.length - 1];
    let value = sideValue(interp, next, top.node.operator);
    while (top.left !== undefined || isDecidedBy(top.node.operator, value)) {
      value = operate(top.node.operator, top.left, value);
      open.pop();
      if (open.length === 0) return value;
      top = open[open.length - 1];
    }
    top.left = value;
    next = top.node.right;
  }
}

function isDecidedBy(operator: string, left: Value): boolean {
  return operator === '&&' ? !asBoolean(left) : operator === '||' && asBoolean(left);
}

/** Without `left`, `last` is the left operand of an `&&` or `||` that needs no other. */
function operate(operator: string, left: Value | undefined, last: Value): Value {
  if (left === undefined || operator === '&&' || operator === '||') return flag(asBoolean(last));
  return ARITHMETIC[operator]?.(left, last) ?? flag(COMPARISONS[operator](left, last));
}

/** As a string, a number is what was written: 0x10 is not 16. */
function sideValue(interp: Interp, side: Expression, operator: string): Value {
  return side.kind === 'number' && STRING_OPERATORS.includes(operator) ? side.text : operandValue(interp, side);
}
