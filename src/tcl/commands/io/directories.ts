import type { CommandSpec } from '#tcl/declaration';
import { nativePath, workingDirectory } from '#tcl/io/paths';
import { attempt, systemError } from '#tcl/io/posix-error';
import { str } from '#tcl/values/value';

export const directoryCommands: readonly CommandSpec[] = [
  {
    name: 'cd',
    usage: '?dirName?',
    summary: 'Changes the working directory, by default to your home.',
    run([directory = '~']) {
      const name = str(directory);
      attempt(`couldn't change working directory to "${name}"`, () => {
        // Node refuses a NUL in every other call, but here would cut the name short.
        if (name.includes('\0')) throw systemError('EINVAL');
        process.chdir(nativePath(name));
      });
      return '';
    },
  },
  { name: 'pwd', usage: '', summary: 'Gives the working directory.', run: workingDirectory },
];
