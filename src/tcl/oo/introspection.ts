/** `info object` and `info class`. */

import { matcher } from '../commands/name-filter';
import type { CommandSpec, EnsembleSpec } from '../declaration';
import { TclError, WrongArgs } from '../errors';
import type { Interp } from '../interp';
import type { Namespace } from '../runtime/namespace';
import { choose } from '../values/choices';
import { list } from '../values/list';
import type { Value } from '../values/value';
import { flag, str } from '../values/value';
import { hashOrder } from '../variables/hash-order';
import type { Receiver } from './chains';
import { buildChain, callableNames, describeChain, typicalInstance } from './chains';
import { methodError, ooError } from './failures';
import { ForwardedMethod, ScriptMethod } from './implementations';
import { findObject, requireClass, requireObject } from './lifecycle';
import type { Implementation } from './model';
import { Definitions, OoClass, type OoObject } from './model';
import { classNames } from './slots';

/** A subcommand whose first argument names a `T`. `usage` is for the arguments after that. */
interface Question<T> extends Pick<CommandSpec, 'name' | 'usage' | 'summary'> {
  answer(subject: T, args: readonly Value[], interp: Interp): Value;
}

function implementationOf({ methods }: Definitions, name: Value): Implementation {
  const implementation = methods.get(str(name))?.implementation;
  if (implementation) return implementation;
  throw methodError(`unknown method "${name}"`, name);
}

const NO_DEFINITION = 'definition not available for this kind of method';

/** The object that the definitions belong to, or for those of a class, a typical instance. */
function receiverOf(definitions: Definitions): Receiver {
  return definitions instanceof OoClass ? typicalInstance(definitions) : definitions.object;
}

function listMethods(definitions: Definitions, args: readonly Value[]): Value {
  const options = args.map((option) => choose(option, ['-all', '-localprivate', '-private']));
  const scope = options.findLast((option) => option !== '-all');
  if (options.includes('-all')) return list(callableNames(receiverOf(definitions), !scope));
  // Only extensions written in C can make a method that is private to its class.
  if (scope === '-localprivate') return '';
  const listed = definitions.listMethods().filter((method) => method.implementation && (scope || method.isExported));
  return list(listed.map(({ name }) => name));
}

const commonQuestions: readonly Question<Definitions>[] = [
  {
    name: 'call',
    usage: 'methodName',
    summary: 'Lists the filters and methods that a call would run.',
    answer(definitions, [name]) {
      const chain = buildChain(receiverOf(definitions), str(name), true);
      if (chain.links.length === 0) throw new TclError('cannot construct any call chain');
      return describeChain(chain);
    },
  },
  {
    name: 'definition',
    usage: 'methodName',
    summary: "Returns a method's parameters and body.",
    answer(definitions, [name]) {
      const implementation = implementationOf(definitions, name);
      if (implementation instanceof ScriptMethod) return implementation.definition;
      throw methodError(NO_DEFINITION, name);
    },
  },
  { name: 'filters', usage: '', summary: 'Lists its filters.', answer: ({ filters }) => list(filters) },
  {
    name: 'forward',
    usage: 'methodName',
    summary: 'Returns the command that a method is forwarded to.',
    answer(definitions, [name]) {
      const implementation = implementationOf(definitions, name);
      if (implementation instanceof ForwardedMethod) return list(implementation.target);
      throw methodError('prefix argument list not available for this kind of method', name);
    },
  },
  {
    name: 'methods',
    usage: '?-option value ...?',
    summary: 'Lists its methods: with -all the inherited too, and with -private the unexported.',
    answer: listMethods,
  },
  {
    name: 'methodtype',
    usage: 'methodName',
    summary: 'Tells what kind of method this is.',
    answer: (definitions, [name]) => implementationOf(definitions, name).type,
  },
  {
    name: 'mixins',
    usage: '',
    summary: 'Lists the classes mixed into it.',
    answer: ({ mixins }) => list(classNames(mixins)),
  },
  {
    name: 'variables',
    usage: '',
    summary: 'Lists its declared variables.',
    answer: ({ variables }) => list(variables),
  },
];

function isInstance({ ownClass, own }: OoObject, other: OoClass): boolean {
  return [ownClass, ...(own?.mixins ?? [])].some((direct) => direct.inherits(other));
}

const objectQuestions: readonly Question<Definitions>[] = [
  {
    name: 'class',
    usage: '?className?',
    summary: 'Returns its class, or tells whether it belongs to one.',
    answer: ({ object }, [name], { frame }) =>
      name === undefined ? object.ownClass.object.name : flag(isInstance(object, requireClass(name, frame.namespace))),
  },
  {
    name: 'namespace',
    usage: '',
    summary: 'Returns its namespace.',
    answer: ({ object }) => object.namespace.fullName,
  },
  {
    name: 'vars',
    usage: '?pattern?',
    summary: 'Lists the variables in its namespace.',
    answer(
      {
        object: {
          namespace: { variables },
        },
      },
      [pattern],
    ) {
      const listed = variables
        .entries()
        .filter(([name, variable]) => variable.isSet || variable.isLinkedFrom(variables, name));
      return list(hashOrder(listed.map(([name]) => name)).filter(matcher(pattern)));
    },
  },
];

function isA([word, ...names]: readonly Value[], { frame }: Interp): Value {
  const category = choose(word, ['class', 'metaclass', 'mixin', 'object', 'typeof'], 'category');
  const usage = category === 'mixin' || category === 'typeof' ? ['objName', 'className'] : ['objName'];
  if (names.length !== usage.length) throw new WrongArgs(['isa', category, ...usage]);
  const [object, other] = names.map((name) => findObject(name, frame.namespace));
  if (object === undefined || category === 'object') return flag(object !== undefined);
  if (category === 'class') return flag(object.asClass !== undefined);
  if (category === 'metaclass') return flag(object.asClass?.isMetaclass ?? false);
  const wanted = other?.asClass;
  const candidates = category === 'mixin' ? (object.own?.mixins ?? []) : [object.ownClass];
  return flag(wanted !== undefined && candidates.some((candidate) => candidate.inherits(wanted)));
}

function lifecycleScript({ lifecycle }: OoClass, name: string): ScriptMethod | undefined {
  const implementation = lifecycle.get(name)?.implementation;
  if (implementation === undefined || implementation instanceof ScriptMethod) return implementation;
  throw ooError('METHOD_TYPE', NO_DEFINITION);
}

function usersOf({ mixedInto }: OoClass, kind: Definitions['kind']): string[] {
  return classNames([...mixedInto].filter((user) => user.kind === kind));
}

const classQuestions: readonly Question<OoClass>[] = [
  {
    name: 'constructor',
    usage: '',
    summary: "Returns its constructor's parameters and body.",
    answer: (subject) => lifecycleScript(subject, '<constructor>')?.definition ?? '',
  },
  {
    name: 'destructor',
    usage: '',
    summary: "Returns its destructor's body.",
    answer: (subject) => lifecycleScript(subject, '<destructor>')?.body ?? '',
  },
  {
    name: 'instances',
    usage: '?pattern?',
    summary: 'Lists its direct instances, and the objects that mix it in.',
    answer(subject, [pattern]) {
      const names = new Set([...[...subject.instances].map(({ name }) => name), ...usersOf(subject, 'object')]);
      return list([...names].filter(matcher(pattern)));
    },
  },
  {
    name: 'subclasses',
    usage: '?pattern?',
    summary: 'Lists its direct subclasses, and the classes that mix it in.',
    answer: (subject, [pattern]) =>
      list([...classNames(subject.subclasses), ...usersOf(subject, 'class')].filter(matcher(pattern))),
  },
  {
    name: 'superclasses',
    usage: '',
    summary: 'Lists its direct superclasses.',
    answer: ({ superclasses }) => list(classNames(superclasses)),
  },
];

function declare<T>(
  subject: string,
  find: (name: Value, namespace: Namespace) => T,
  questions: readonly Question<T>[],
): CommandSpec[] {
  return questions.map(({ name, usage, summary, answer }) => ({
    name,
    usage: `${subject} ${usage}`.trim(),
    summary,
    run: ([subjectName, ...args], interp) => answer(find(subjectName, interp.frame.namespace), args, interp),
  }));
}

function definitionsOfObject(name: Value, namespace: Namespace): Definitions {
  const object = requireObject(name, namespace);
  return object.own ?? new Definitions(object);
}

export const introspectionCommands: readonly EnsembleSpec[] = [
  {
    name: '::oo::InfoObject',
    summary: 'Is what info object calls.',
    subcommands: [
      ...declare('objName', definitionsOfObject, [...commonQuestions, ...objectQuestions]),
      {
        name: 'isa',
        usage: 'category objName ?arg ...?',
        summary: 'Tells whether something is an object, a class or a metaclass, or has a mixin or a type.',
        run: isA,
      },
    ],
  },
  {
    name: '::oo::InfoClass',
    summary: 'Is what info class calls.',
    subcommands: declare<OoClass>('className', requireClass, [...commonQuestions, ...classQuestions]),
  },
];
