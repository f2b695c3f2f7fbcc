import type { CompiledTexts } from '../compiler/evaluate';
import type { Command } from '../dispatch/callable';
import type { Interp } from '../interp';
import { globMatch } from '../values/glob-match';
import type { Value } from '../values/value';
import { clearVariable } from '../variables/access';
import { type Variable, VariableMap } from '../variables/variable';

const SEPARATOR = /::+/;

/** The part of a name after its last `::`. */
export function tailOf(name: string): string {
  const separator = name.lastIndexOf('::');
  return separator < 0 ? name : name.slice(separator + 2);
}

/** The part of a name before its last `::`. */
export function qualifiersOf(name: string): string {
  const separator = name.lastIndexOf('::');
  return separator < 0 ? '' : name.slice(0, separator).replace(/:+$/, '');
}

/** A namespace, and the rules by which names are resolved from within it. */
export class Namespace {
  readonly fullName: string;
  readonly children = new Map<string, Namespace>();
  readonly commands = new Map<string, Command>();
  readonly variables: VariableMap = new VariableMap();
  exportPatterns: string[] = [];
  path: Namespace[] = [];
  unknownHandler: Value | undefined = undefined;

  /** Fills the namespace when a name first leads into it. */
  pendingLoad: (() => void) | undefined = undefined;

  /** Runs once, while all is still in place: the namespace of an object takes the object with it. */
  beforeDelete: (() => void) | undefined = undefined;
  /** Commands to remove with this namespace, wherever they live: its ensembles. */
  readonly dependents = new Set<Command>();

  /** Calls now running here. Deleting the namespace hides it at once, but empties it after the last. */
  activeFrames = 0;
  isDeleted = false;

  /** What `eval` and its like have compiled for this namespace, outside any proc. */
  compiled: CompiledTexts | undefined = undefined;

  /** What `findCommand` has found since any command last changed. */
  private readonly resolved = new Map<string, Command>();
  private resolvedEpoch = -1;

  constructor(
    readonly interp: Interp,
    readonly name: string,
    readonly parent: Namespace | undefined,
  ) {
    this.fullName = parent === undefined ? '::' : parent.qualify(name);
  }

  qualify(tail: string): string {
    return this.parent === undefined ? `::${tail}` : `${this.fullName}::${tail}`;
  }

  /** The namespace with this absolute or relative name. */
  findNamespace(name: string): Namespace | undefined {
    if (name === '') return this.parent === undefined ? this : undefined;
    return this.walk(name, name.split(SEPARATOR), false);
  }

  ensureNamespace(name: string): Namespace {
    return this.walk(name, name.split(SEPARATOR), true) as Namespace;
  }

  /** The namespace that the qualifiers of a command or variable name lead to from here. */
  findOwner(name: string, create = false): Namespace | undefined {
    const separator = name.lastIndexOf('::');
    if (separator <= 0) return separator < 0 ? this : this.interp.globalNamespace;
    return this.walk(name, name.split(SEPARATOR).slice(0, -1), create);
  }

  /** Looks here, then along the namespace path, then in the global namespace. */
  findCommand(name: string): Command | undefined {
    const known = this.resolvedEpoch === this.interp.commandEpoch ? this.resolved.get(name) : undefined;
    if (known !== undefined) return known;
    const searched = [this, ...this.path.filter((namespace) => !namespace.isDeleted), this.interp.globalNamespace];
    for (const namespace of searched) {
      const command = namespace.findOwner(name)?.commands.get(tailOf(name));
      if (command === undefined) continue;
      if (this.resolvedEpoch !== this.interp.commandEpoch) this.resolved.clear();
      this.resolvedEpoch = this.interp.commandEpoch;
      this.resolved.set(name, command);
      return command;
    }
    return undefined;
  }

  /** Looks here, then in the global namespace. */
  findVariable(name: string): Variable | undefined {
    const tail = tailOf(name);
    return (
      this.findOwner(name)?.variables.find(tail) ?? this.interp.globalNamespace.findOwner(name)?.variables.find(tail)
    );
  }

  /** Finds or makes a variable without looking in the global namespace; undefined if its namespace is missing. */
  ensureVariable(name: string): Variable | undefined {
    const owner = this.findOwner(name);
    const tail = tailOf(name);
    const existing = owner?.variables.find(tail);
    if (existing !== undefined || owner === undefined) return existing;
    // The new variable may hide a global one that a compiled script has remembered.
    if (owner.parent !== undefined) this.interp.boundSites.release();
    return owner.variables.create(tail);
  }

  exportedCommands(): string[] {
    return [...this.commands.keys()].filter((name) => this.exportPatterns.some((pattern) => globMatch(pattern, name)));
  }

  /** Adds a command, in place of any of that name. Imports of the old one follow the new. */
  define<T extends Command>(name: string, command: T): T {
    const replaced = this.commands.get(name);
    if (replaced !== undefined) command.succeed(replaced);
    command.moveTo(this, name);
    return command;
  }

  delete(): void {
    const { beforeDelete } = this;
    this.beforeDelete = undefined;
    beforeDelete?.();
    if (this.activeFrames > 0) this.unlist();
    this.isDeleted = this.parent !== undefined;
    this.pendingLoad = undefined;
    for (const command of [...this.dependents]) command.delete();
    this.interp.commandEpoch++;
    this.interp.boundSites.release();
    if (this.activeFrames > 0) return;
    for (const [name, variable] of this.variables.entries()) {
      if (!variable.isLinkedFrom(this.variables, name)) clearVariable(variable, this.qualify(`${name}`));
      this.variables.remove(name);
    }
    this.variables.isDeleted = this.isDeleted;
    // Destructors can still reach the remaining commands by name, and may add to them.
    for (const command of [...this.commands.values()]) command.delete();
    this.unlist();
    for (const command of [...this.commands.values()]) command.delete();
    for (const child of [...this.children.values()]) child.delete();
  }

  leave(): void {
    if (--this.activeFrames === 0 && this.isDeleted) this.delete();
  }

  private unlist(): void {
    if (this.parent?.children.get(this.name) === this) this.parent.children.delete(this.name);
    this.interp.commandEpoch++;
  }

  private walk(name: string, parts: readonly string[], create: boolean): Namespace | undefined {
    let namespace: Namespace = name.startsWith('::') ? this.interp.globalNamespace : this;
    for (const part of parts) {
      if (part === '') continue;
      let child = namespace.children.get(part);
      if (child === undefined) {
        if (!create) return undefined;
        child = new Namespace(this.interp, part, namespace);
        namespace.children.set(part, child);
        // A relative name that a compiled script has remembered may now lead here.
        this.interp.boundSites.release();
      }
      const load = child.pendingLoad;
      child.pendingLoad = undefined;
      load?.();
      namespace = child;
    }
    return namespace;
  }
}
