/** Goes through a script and all the code within it, and records each call. */

import { asTclError, TclError } from '#tcl/errors';
import { parseExpression } from '#tcl/expr/expression-parser';
import type { Expression } from '#tcl/expr/expression-tree';
import type { Interp } from '#tcl/interp';
import { countLines } from '#tcl/syntax/characters';
import { parseScript } from '#tcl/syntax/parser';
import type { Part, Word } from '#tcl/syntax/tree';
import { type Body, bodiesOf } from './bodies';
import { scopeAfter } from './guards';
import type { Call, Place, Scope } from './model';
import { evaluate, originOf } from './values';
import { listedWords, textOf } from './words';

/** Code from one of these may define anything. */
const OUTSIDE_TEXT = /\[\s*(?:read|gets|exec|[\w:]*(?:decode|decrypt|read\w*|cat))\b/i;

export class Walker {
  private readonly procedures: Body[] = [];

  /** `onCall` sees each call before the code within it. */
  constructor(
    private readonly interp: Interp,
    private readonly onCall: (call: Call) => void,
  ) {}

  script(text: string, firstLine: number, outer: Scope): void {
    let scope = outer;
    this.notingFaults({ scope, line: firstLine }, () => {
      const { commands, fault } = parseScript(text, firstLine);
      for (const { words } of commands) {
        const { calls } = scope.script;
        const earlier = calls.length;
        this.statement(words, scope);
        // What follows never runs, and may be data.
        if (words[0].literal === 'exit' || words[0].literal === 'return') return;
        scope = scopeAfter(words, calls.slice(earlier), scope);
      }
      if (fault === undefined) return;
      scope.script.faults.push({ scope, line: fault.line + countLines(fault.source), message: fault.message });
      mention(text.slice(text.lastIndexOf(fault.source)), scope);
      scope.script.doubts.add('defines what it mentions');
    });
  }

  /** Procs wait until the code around them has been read, since they use the variables that it sets. */
  finishProcedures(): void {
    for (const body of this.procedures) this.code(body);
    this.procedures.length = 0;
  }

  /** A command as it stands in a script: its substitutions come first. */
  private statement(words: readonly Word[], scope: Scope): void {
    for (const word of words) this.parts(word.parts, scope);
    this.command(words, scope, false);
  }

  private command([first, ...args]: readonly Word[], scope: Scope, hasMore: boolean): void {
    const name = first.expands ? undefined : first.literal;
    const bodies = name === undefined ? [] : this.call({ scope, line: first.line }, name, args, hasMore);
    if (name === undefined) scope.script.doubts.add('defines what it mentions');
    const code = new Set(bodies.flatMap(({ words, container }) => container ?? words));
    for (const part of args.flatMap((word) => (code.has(word) ? [] : word.parts))) {
      if (typeof part === 'string') mention(part, scope);
    }
    for (const body of bodies) {
      if (body.kind === 'procedure') this.procedures.push(body);
      else this.code(body);
    }
  }

  private call(place: Place, name: string, args: readonly Word[], hasMore: boolean): Body[] {
    const values = args.map((word) => evaluate(word, place.scope, this.interp));
    const origins = args.map((word) => originOf(word, place.scope.variables));
    const call: Call = {
      ...place,
      name,
      args,
      values,
      origins,
      isOpen: hasMore || args.some(({ expands }) => expands),
    };
    place.scope.script.calls.push(call);
    this.onCall(call);
    return this.notingFaults({ ...place, scope: { ...place.scope, enclosing: call } }, () => bodiesOf(call)) ?? [];
  }

  private code({ kind, words, scope }: Body): void {
    const [first] = words;
    const text = textOf(first);
    const listed = listedWords(first);
    if (kind === 'command') this.command(words, scope, false);
    else if (kind === 'expression') this.expressionWord(first, scope);
    else if (text !== undefined && words.length === 1) this.script(text, first.line, scope);
    else if (listed?.length) this.command(listed, scope, words.length > 1);
    else this.computedScript(words, scope);
  }

  /** Of `eval name $arguments`, at least the command is known. */
  private computedScript(words: readonly Word[], scope: Scope): void {
    const [first] = words;
    const isName = /^[\w:]+$/.test(first.literal ?? '');
    if (isName) this.command([first], scope, true);
    for (const word of words.slice(isName ? 1 : 0)) mention(word.source, scope);
    scope.script.doubts.add('defines what it mentions');
    if (OUTSIDE_TEXT.test(originOf(first, scope.variables))) scope.script.doubts.add('defines anything');
  }

  private expressionWord(word: Word, scope: Scope): void {
    const text = textOf(word);
    const place = { scope, line: word.line };
    if (text !== undefined) this.notingFaults(place, () => this.expression(parseExpression(text, word.line), place));
  }

  private expression(node: Expression, place: Place): void {
    if (node.kind === 'word') this.parts(node.parts, place.scope);
    if (node.kind === 'call') this.call(place, `tcl::mathfunc::${node.name}`, [], true);
    for (const operand of operandsOf(node)) this.expression(operand, place);
  }

  private parts(parts: readonly Part[], scope: Scope): void {
    for (const part of parts) {
      if (typeof part === 'string') continue;
      if (part.kind === 'variable') this.parts(part.index ?? [], scope);
      else for (const { words } of part.commands) this.statement(words, scope);
    }
  }

  /** Absurd nesting overflows the stack, and is a fault as it would be in a run. */
  private notingFaults<T>({ scope, line }: Place, read: () => T): T | undefined {
    try {
      return read();
    } catch (thrown) {
      if (!(thrown instanceof TclError || thrown instanceof RangeError)) throw thrown;
      scope.script.faults.push({ scope, line, message: asTclError(thrown).message });
      return undefined;
    }
  }
}

function operandsOf(node: Expression): readonly Expression[] {
  if (node.kind === 'unary') return [node.operand];
  if (node.kind === 'binary') return [node.left, node.right];
  if (node.kind === 'conditional') return [node.test, node.ifTrue, node.ifFalse];
  return node.kind === 'call' ? node.args : [];
}

function mention(text: string, { script }: Scope): void {
  for (const word of text.split(/[\s{}[\]";$]+|::+/)) script.mentions.add(word);
}
