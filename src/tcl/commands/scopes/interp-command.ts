import type { CommandSpec } from '#tcl/declaration';

export const interpCommand: CommandSpec = {
  name: 'interp',
  usage: 'cmd ?arg ...?',
  summary: 'Makes aliases and child interpreters, and runs scripts in those. None is a sandbox.',
  run: (args, interp) => require('#tcl/interps/actions').runInterpCommand(args, interp),
};
