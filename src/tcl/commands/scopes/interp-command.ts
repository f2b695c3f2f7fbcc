import type { CommandSpec } from '#tcl/declaration';
import { Command, restateUsage } from '#tcl/dispatch/callable';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { refuse } from '#tcl/runtime/left-out';
import { type Namespace, tailOf } from '#tcl/runtime/namespace';
import { choose } from '#tcl/values/choices';
import { asList, list } from '#tcl/values/list';
import { asInt } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';

/** The aliases of an interpreter, by the name that each was created under. */
class Aliases extends Map<string, Alias> {
  constructor(_: Interp) {
    super();
  }
}

/** A command that calls another, found at each call from the global namespace. */
export class Alias extends Command {
  constructor(
    private readonly token: string,
    readonly target: readonly Value[],
  ) {
    super();
  }

  override invoke(args: readonly Value[], interp: Interp, calledAs: string): Value {
    try {
      return interp.invoke([...this.target, ...args], interp.globalNamespace);
    } catch (error) {
      throw restateUsage(error, this.target.length, [calledAs]);
    }
  }

  override delete(): void {
    const aliases = this.namespace.interp.service(Aliases);
    if (aliases.get(this.token) === this) aliases.delete(this.token);
    super.delete();
  }
}

export function requireThisInterp(path: Value = ''): void {
  if (asList(path).length > 0)
    throw new TclError(`could not find interpreter "${path}"`, ['TCL', 'LOOKUP', 'INTERP', path]);
}

function createAlias(interp: Interp, name: string, target: readonly Value[]): Value {
  const { globalNamespace } = interp;
  const alias = (globalNamespace.findOwner(name, true) as Namespace).define(tailOf(name), new Alias(name, target));
  const seen = new Set<Command>();
  let next: Command | undefined = alias;
  for (; next instanceof Alias && !seen.has(next); next = globalNamespace.findCommand(str(next.target[0])))
    seen.add(next);
  if (next === alias) {
    alias.delete();
    const message = `cannot define or rename alias "${tailOf(name)}": would create a loop`;
    throw new TclError(message, ['TCL', 'OPERATION', 'INTERP', 'ALIASLOOP']);
  }
  interp.service(Aliases).set(name, alias);
  return name;
}

function alias([path, name, targetPath, ...target]: readonly Value[], interp: Interp): Value {
  if (name === undefined || (targetPath !== undefined && targetPath !== '' && target.length === 0)) {
    throw wrongArgs('interp alias slavePath slaveCmd ?masterPath masterCmd? ?arg ...?');
  }
  requireThisInterp(path);
  const existing = interp.service(Aliases).get(str(name));
  if (targetPath === undefined) return list(existing?.target ?? []);
  requireThisInterp(targetPath);
  if (target.length > 1 || (target[0] ?? '') !== '') return createAlias(interp, str(name), target);
  if (existing === undefined) throw new TclError(`alias "${name}" not found`, ['TCL', 'LOOKUP', 'ALIAS', name]);
  existing.delete();
  return '';
}

function recursionLimit([path, limit, ...extra]: readonly Value[], interp: Interp): Value {
  if (path === undefined || extra.length > 0) throw wrongArgs('interp recursionlimit path ?newlimit?');
  requireThisInterp(path);
  if (limit === undefined) return interp.recursionLimit;
  if (asInt(limit) <= 0) throw new TclError('recursion limit must be > 0', ['TCL', 'OPERATION', 'INTERP', 'BADLIMIT']);
  interp.recursionLimit = asInt(limit);
  return limit;
}

/** A subcommand that answers for this interpreter, the only one there is. */
function aboutThis(answer: CommandSpec['run']): CommandSpec['run'] {
  return ([path, ...args], interp) => {
    requireThisInterp(path);
    return answer(args, interp);
  };
}

const ACTIONS: Readonly<Record<string, CommandSpec['run']>> = {
  alias,
  aliases: aboutThis((_, interp) => list([...interp.service(Aliases).keys()])),
  bgerror: aboutThis(([handler], interp) => {
    if (handler !== undefined) interp.backgroundErrorHandler = handler;
    return interp.backgroundErrorHandler ?? '::tcl::Bgerror';
  }),
  children: aboutThis(() => ''),
  eval: aboutThis((args, interp) => interp.invoke(['::eval', ...args])),
  exists: ([path = '']) => flag(asList(path).length === 0),
  issafe: aboutThis(() => 0),
  recursionlimit: recursionLimit,
  slaves: aboutThis(() => ''),
};

const FOR_CHILDREN =
  'cancel create debug delete expose hide hidden invokehidden limit marktrusted share target transfer';

export const interpCommand: CommandSpec = {
  name: 'interp',
  usage: 'cmd ?arg ...?',
  summary: 'Makes aliases and sets the recursion limit. There are no child interpreters.',
  run([word, ...args], interp) {
    const action = ACTIONS[choose(word, [...Object.keys(ACTIONS), ...FOR_CHILDREN.split(' ')].sort())];
    return action ? action(args, interp) : refuse('child interpreters');
  },
};
