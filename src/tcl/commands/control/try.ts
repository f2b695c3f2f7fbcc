import { emitAttempt } from '#tcl/compiler/bodies';
import type { Js } from '#tcl/compiler/code';
import type { Emitter } from '#tcl/compiler/emitter';
import { compiledInPlace } from '#tcl/compiler/evaluate';
import type { Operand } from '#tcl/compiler/operand';
import { variableCode } from '#tcl/compiler/variable-code';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { asCompletionCode, type Completion, ERROR, errorCodeOf } from '#tcl/runtime/return-codes';
import { choose } from '#tcl/values/choices';
import { dict } from '#tcl/values/dict';
import { listItems, toList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';

interface Handler {
  readonly keyword: 'on' | 'trap';
  readonly code: number;

  /** What an error's code must start with. */
  readonly prefix: readonly string[];
  readonly variables: readonly string[];
  readonly body: Operand;
}

interface Clauses {
  readonly handlers: Handler[];
  cleanup?: Operand;
}

const SHAPES = {
  on: 'on code variableList script',
  trap: 'trap pattern variableList script',
  finally: 'finally script',
};

function misuse(message: string, ...code: string[]): TclError {
  return new TclError(message, ['TCL', 'OPERATION', 'TRY', ...code]);
}

function parseClauses(args: readonly Operand[]): Clauses {
  const clauses: Clauses = { handlers: [] };
  const text = (index: number): string => args[index].text as string;
  for (let index = 0; index < args.length; index += 4) {
    const keyword = choose(text(index), ['finally', 'on', 'trap'], 'handler type');
    const remaining = args.length - index;
    if (remaining < (keyword === 'finally' ? 2 : 4)) {
      const message = `wrong # args to ${keyword} clause: must be "... ${SHAPES[keyword]}"`;
      throw misuse(message, keyword.toUpperCase(), 'ARGUMENT');
    }
    if (keyword === 'finally') {
      if (remaining > 2) throw misuse('finally clause must be last', 'FINALLY', 'NONTERMINAL');
      clauses.cleanup = args[index + 1];
      break;
    }
    clauses.handlers.push({
      keyword,
      code: keyword === 'on' ? asCompletionCode(text(index + 1)) : ERROR,
      prefix: keyword === 'on' ? [] : parsePrefix(text(index + 1)),
      variables: listItems(text(index + 2)).map(str),
      body: args[index + 3],
    });
  }
  if (clauses.handlers.at(-1)?.body.text === '-') {
    throw misuse('last non-finally clause must not have a body of "-"', 'BADFALLTHROUGH');
  }
  return clauses;
}

function parsePrefix(text: string): string[] {
  const words = toList(text);
  if (words === undefined) throw misuse(`bad prefix '${text}': must be a list`, 'TRAP', 'EXNFORMAT');
  return words.items().map(str);
}

function selectHandler(handlers: readonly Handler[], { code, thrown }: Completion): number {
  return handlers.findIndex((handler) => {
    if (handler.code !== code) return false;
    if (handler.prefix.length === 0) return true;
    const words = listItems(errorCodeOf(thrown as TclError));
    return handler.prefix.every((word, index) => index < words.length && str(words[index]) === word);
  });
}

/** An error in a handler or in `finally` keeps the outcome that it replaces, as `-during`. */
function supersede(later: Completion, earlier: Completion): Completion {
  const { thrown } = later;
  if (thrown instanceof TclError) thrown.options = (thrown.options ?? dict({})).with('-during', earlier.options());
  return later;
}

/** A trace never names `try` itself. */
function finish(completion: Completion): Value {
  if (completion.thrown instanceof TclError) completion.thrown.commandLogged = true;
  return completion.resume();
}

function emitTry([body, ...rest]: readonly Operand[], out: Emitter): Js | undefined {
  if (rest.some(({ text }) => text === undefined)) return undefined;
  const { handlers, cleanup } = parseClauses(rest);
  const style = (place: string) => ({ place, needsProc: handlers.length > 0 });
  const outcome = emitAttempt(out, body, style('"try" body'));
  out.block(`switch (${out.call(selectHandler, out.constant(handlers), outcome)})`, () => {
    handlers.forEach((handler, position) => {
      out.emit(`case ${position}:`);
      if (handler.body.text === '-') return;
      const values = [`${outcome}.value`, `${outcome}.options()`];
      const bindings = handler.variables
        .slice(0, 2)
        .map((name, index) => `${variableCode(out, name).set(values[index])};`);
      const handled = emitAttempt(out, handler.body, style(`"try ... ${handler.keyword}" handler`), bindings.join(''));
      out.emit(`${outcome} = ${out.call(supersede, handled, outcome)}; break;`);
    });
  });
  if (cleanup) {
    const cleaned = emitAttempt(out, cleanup, style('"try ... finally" body'));
    out.emit(`if (${cleaned}.thrown) ${outcome} = ${out.call(supersede, cleaned, outcome)};`);
  }
  return out.call(finish, outcome);
}

export const tryCommand: CommandSpec = {
  name: 'try',
  usage: 'body ?handler ...? ?finally script?',
  summary: 'Runs a script, handles chosen outcomes with on and trap, and always runs finally.',
  ...compiledInPlace(emitTry),
};
