import { emitAttempt, emitReturn } from '#tcl/compiler/bodies';
import { compiledInPlace } from '#tcl/compiler/evaluate';
import { variableCode } from '#tcl/compiler/variable-code';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { ERROR, Jump, jumpFor } from '#tcl/runtime/return-codes';
import { dict } from '#tcl/values/dict';
import { asList } from '#tcl/values/list';
import { str } from '#tcl/values/value';

export const exceptionCommands: readonly CommandSpec[] = [
  {
    name: 'catch',
    usage: 'script ?resultVarName? ?optionVarName?',
    summary: 'Runs a script and returns its completion code: 0 for success, 1 for an error.',
    ...compiledInPlace(([script, resultName, optionsName], out) => {
      const completion = emitAttempt(out, script, { needsProc: resultName !== undefined });
      if (resultName) out.emit(`${variableCode(out, resultName).set(`${completion}.value`)};`);
      if (optionsName) out.emit(`${variableCode(out, optionsName).set(`${completion}.options()`)};`);
      return `${completion}.code`;
    }),
  },
  {
    name: 'error',
    usage: 'message ?errorInfo? ?errorCode?',
    summary: 'Raises an error.',
    run([message, info, code], interp) {
      if (info === undefined) throw new TclError(str(message));
      return new Jump(ERROR, message, 0, dict({ '-errorinfo': info, '-errorcode': code })).perform(interp);
    },
  },
  {
    name: 'throw',
    usage: 'type message',
    summary: 'Raises an error with an error code.',
    run([type, message]) {
      if (asList(type).length > 0) return new Jump(ERROR, message, 0, dict({ '-errorcode': type })).perform();
      throw new TclError('type must be non-empty list', ['TCL', 'OPERATION', 'THROW', 'BADEXCEPTION']);
    },
  },
  {
    name: 'return',
    usage: '?-option value ...? ?result?',
    summary: 'Ends a proc or a sourced file with a result.',
    options: {
      '-code code': 'Takes effect as ok, error, return, break or continue.',
      '-level count': 'Leaves this many calls before it takes effect.',
      '-errorcode list': 'The errorCode of an error.',
      '-errorinfo text': 'The start of its trace.',
      '-options dict': 'Options as catch and try give them.',
    },
    run: (args, interp) =>
      (args.length % 2 === 0 ? jumpFor(args, '') : jumpFor(args.slice(0, -1), args[args.length - 1])).perform(interp),
    inline(args, out) {
      const isPlain = args.length <= 1 || (args.length === 3 && args[0].text === '-code' && args[1].text === 'ok');
      return isPlain ? emitReturn(out, args.at(-1)?.js ?? "''") : undefined;
    },
  },
];
