import type { CommandSpec } from '../declaration';
import { TclError } from '../errors';
import type { Interp } from '../interp';
import type { Value } from '../values/value';
import { str } from '../values/value';
import { methodChain } from './chains';
import { ooError } from './failures';
import { abandon, allocate, assignClass, requireObject } from './lifecycle';
import { MethodCall } from './method-call';
import type { Definitions, OoClass } from './model';

function copyDefinitions(from: Definitions, to: Definitions): void {
  for (const { name, implementation, isExported } of from.listMethods()) to.setMethod(name, implementation, isExported);
  to.filters = from.filters;
  to.variables = from.variables;
  to.setMixins(from.mixins);
}

function copyClass(from: OoClass, to: OoClass): void {
  copyDefinitions(from, to);
  for (const [name, { implementation }] of from.lifecycle) to.setLifecycleMethod(name, implementation);
  to.setSuperclasses(from.superclasses);
}

function copy([sourceName, name = '', namespaceName = '']: readonly Value[], interp: Interp): Value {
  const { namespace } = interp.frame;
  const source = requireObject(sourceName, namespace);
  const { system } = source;
  if (str(namespaceName) !== '' && namespace.findNamespace(str(namespaceName))) {
    throw new TclError(`${namespaceName} refers to an existing namespace`);
  }
  if (source === system.classOfClasses.object) throw ooError('CLONING_CLASS', 'may not clone the class of classes');
  const object = allocate(system, str(name) || undefined, str(namespaceName) || undefined);
  assignClass(object, source.ownClass);
  if (source.own) copyDefinitions(source.own, object.ensureOwn());
  if (source.asClass && object.asClass) copyClass(source.asClass, object.asClass);
  const words = ['<cloned>', source.name];
  const chain = methodChain(object, '<cloned>', false);
  try {
    if (chain.links.length > 0) new MethodCall(object, chain, 0, false, object.name, words, 1).run(interp);
  } catch (thrown) {
    if (thrown instanceof TclError) thrown.addContext('while performing post-copy callback');
    throw abandon(object, thrown);
  }
  return object.name;
}

export const objectCopyCommand: CommandSpec = {
  name: '::oo::copy',
  usage: 'sourceName ?targetName? ?targetNamespace?',
  summary: 'Copies an object or a class.',
  run: copy,
};
