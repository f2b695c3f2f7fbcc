import type { NativePackage } from '../declaration';
import { objectCopyCommand } from './copy-command';
import { definitionCommands } from './definition-scripts';
import { definitionWords } from './definition-words';
import { introspectionCommands } from './introspection';
import { methodHelpers } from './method-helpers';
import { ObjectSystem } from './model';
import { createRootClasses } from './root-classes';
import { createSlots } from './slots';

export const tclOO: NativePackage = {
  commands: [...definitionCommands, ...definitionWords, ...methodHelpers, objectCopyCommand, ...introspectionCommands],
  setup(interp) {
    const system = new ObjectSystem(interp);
    createRootClasses(system);
    createSlots(system);
    const oo = interp.globalNamespace.ensureNamespace('::oo');
    oo.exportPatterns = ['[a-z]*'];
    for (const name of ['define', 'objdefine']) oo.ensureNamespace(name).unknownHandler = '::oo::UnknownDefinition';
    for (const name of ['version', 'patchlevel']) interp.setVar(oo.qualify(name), '1.1.0');
  },
};
