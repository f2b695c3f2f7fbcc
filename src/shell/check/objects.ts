import { GAP } from './names';

/** The namespaces that TclOO runs code in, and the commands that it has there. */

/** Stands for the namespace of every object: a method may run in any that inherits it. */
export const OBJECT_NAMESPACE = '::oo::Obj';

/** Every object's namespace has this on its path, and scripts add procs of their own to it. */
export const HELPERS_NAMESPACE = '::oo::Helpers';

export const CLASS_DEFINITION = '::oo::define';
export const OBJECT_DEFINITION = '::oo::objdefine';

const SHARED_DEFINERS = 'deletemethod export filter forward method mixin renamemethod unexport variable';

const COMMANDS: Readonly<Record<string, readonly string[]>> = {
  [OBJECT_NAMESPACE]: ['my', 'next', 'nextto', 'self'],
  [CLASS_DEFINITION]: `${SHARED_DEFINERS} constructor destructor self superclass`.split(' '),
  [OBJECT_DEFINITION]: `${SHARED_DEFINERS} class self`.split(' '),
};

export function isDefinition(namespace: string): boolean {
  return namespace === CLASS_DEFINITION || namespace === OBJECT_DEFINITION;
}

/** The command of TclOO's that a name means in a namespace. In a definition, any unique prefix will do. */
export function objectCommand(name: string, namespace: string): string | undefined {
  const matches = COMMANDS[namespace]?.filter((command) => command.startsWith(name)) ?? [];
  if (matches.includes(name)) return name;
  return matches.length === 1 && isDefinition(namespace) ? matches[0] : undefined;
}

/** Where the namespace is not known, as after `uplevel`, it may be any of TclOO's. */
export function mayBeObjectCommand(name: string, namespace: string): boolean {
  if (namespace.includes(GAP)) return Object.values(COMMANDS).some((names) => names.includes(name));
  return objectCommand(name, namespace === HELPERS_NAMESPACE ? OBJECT_NAMESPACE : namespace) !== undefined;
}
