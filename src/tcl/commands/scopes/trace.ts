import type { CommandSpec } from '../../command';
import { Jump } from '../../completion';
import { TclError, unsupported, wrongArgs } from '../../errors';
import type { Interp } from '../../interp';
import { choose, chooseExactly } from '../../options';
import { formatList, list, listItems } from '../../values/list';
import { str, type Value } from '../../values/value';
import { targetOf } from '../../variables/links';
import { findVariable, splitName } from '../../variables/lookup';
import { addTrace, removeTrace } from '../../variables/traces';
import type { TraceOperation, Variable, VariableTrace } from '../../variables/variable';

/** In the order that `trace info` lists them. */
const OPERATIONS: readonly TraceOperation[] = ['array', 'read', 'write', 'unset'];

function parseOperations(value: Value): TraceOperation[] {
  const named = listItems(value).map((word) => chooseExactly(word, OPERATIONS.toSorted(), 'operation'));
  if (named.length > 0) return OPERATIONS.filter((operation) => named.includes(operation));
  const message = 'bad operation list "": must be one or more of array, read, unset, or write';
  throw new TclError(message, ['TCL', 'OPERATION', 'TRACE', 'NOOPS']);
}

/** The older forms of `trace` spell each operation as its first letter. */
function parseLetters(value: Value): TraceOperation[] {
  if (/^[rwua]+$/.test(str(value))) return OPERATIONS.filter((operation) => str(value).includes(operation[0]));
  throw new TclError(`bad operations "${value}": should be one or more of rwua`, [
    'TCL',
    'OPERATION',
    'TRACE',
    'BADOPS',
  ]);
}

function add(interp: Interp, name: Value, operations: TraceOperation[], script: string, usesLetters: boolean): Value {
  addTrace(targetOf(interp.frame, str(name), 'trace'), {
    operations,
    script,
    fire(variableName, key, operation) {
      if (script === '') return;
      try {
        interp.eval(`${script} ${formatList([variableName, key ?? '', usesLetters ? operation[0] : operation])}`);
      } catch (thrown) {
        throw thrown instanceof Jump ? new TclError(str(thrown.value)) : thrown;
      }
    },
  });
  return '';
}

function find(interp: Interp, fullName: Value): Variable | undefined {
  const [name, key] = splitName(str(fullName));
  const variable = findVariable(interp.frame, name);
  return key === undefined ? variable : variable?.elements?.find(key);
}

function remove(interp: Interp, name: Value, operations: TraceOperation[], script: string): Value {
  const variable = find(interp, name);
  const trace = variable?.traces?.find((other) => other.script === script && `${other.operations}` === `${operations}`);
  if (variable && trace) removeTrace(variable, trace);
  return '';
}

function describe(interp: Interp, name: Value, spell: (trace: VariableTrace) => Value): Value {
  const traces = find(interp, name)?.traces ?? [];
  return list(traces.flatMap((trace) => (trace.script === undefined ? [] : [list([spell(trace), trace.script])])));
}

function letters({ operations }: VariableTrace): string {
  return [...'rwua'].filter((letter) => operations.some((operation) => operation[0] === letter)).join('');
}

function modernForm(action: 'add' | 'info' | 'remove', [type, ...args]: readonly Value[], interp: Interp): Value {
  if (action === 'info' && args.length !== 1) throw wrongArgs('trace info type name');
  if (type === undefined) throw wrongArgs(`trace ${action} type ?arg ...?`);
  const kind = choose(type, ['execution', 'command', 'variable']);
  if (kind !== 'variable') throw unsupported(`${kind} traces`, 'rename the command and wrap it in a proc');
  if (action === 'info') return describe(interp, args[0], (trace) => list(trace.operations));
  if (args.length !== 3) throw wrongArgs(`trace ${action} variable name opList command`);
  return (action === 'add' ? add : remove)(interp, args[0], parseOperations(args[1]), str(args[2]), false);
}

export const traceCommand: CommandSpec = {
  name: 'trace',
  usage: 'option ?arg ...?',
  summary: 'Runs a command whenever a variable is read, written or unset.',
  run([option, ...args], interp) {
    const action = choose(option, ['add', 'info', 'remove', 'variable', 'vdelete', 'vinfo']);
    if (action === 'add' || action === 'info' || action === 'remove') return modernForm(action, args, interp);
    if (action === 'vinfo') {
      if (args.length !== 1) throw wrongArgs('trace vinfo name');
      return describe(interp, args[0], letters);
    }
    if (args.length !== 3) throw wrongArgs(`trace ${action} name ops command`);
    return (action === 'variable' ? add : remove)(interp, args[0], parseLetters(args[1]), str(args[2]), true);
  },
};
