import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { asBoolean } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { str } from '#tcl/values/value';

/** The `platform::shell` package, which asks another Tcl shell what it runs on. */

/** The last line that a shell prints for a script. */
function ask(shell: Value, script: string, interp: Interp): Value {
  const passes = (test: string): boolean => asBoolean(interp.invoke(['::file', test, shell]));
  if (!passes('exists')) throw new TclError(`Shell "${str(shell)}" does not exist`);
  if (!passes('executable')) throw new TclError(`Shell "${str(shell)}" is not executable (permissions)`);
  const output = str(interp.invoke(['::exec', '--', interp.invoke(['::file', 'normalize', shell]), '<<', script]));
  return output.slice(output.lastIndexOf('\n') + 1);
}

function question(name: string, summary: string, script: string): CommandSpec {
  return {
    name: `::platform::shell::${name}`,
    usage: 'shell',
    summary,
    run: ([shell], interp) => ask(shell, `${script}\n`, interp),
  };
}

export const platformShell: NativePackage = {
  commands: [
    question(
      'generic',
      "Gives another shell's platform::generic.",
      'package require platform; puts [platform::generic]',
    ),
    question(
      'identify',
      "Gives another shell's platform::identify.",
      'package require platform; puts [platform::identify]',
    ),
    question('platform', "Gives another shell's tcl_platform(platform).", 'puts $tcl_platform(platform)'),
  ],
};
