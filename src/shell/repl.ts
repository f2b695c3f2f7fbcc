import { TclError } from '../tcl/errors';
import type { Interp } from '../tcl/interp';
import { Channels } from '../tcl/io/channels';
import { isComplete } from '../tcl/syntax/parser';
import { str } from '../tcl/values/value';
import { runText } from './top-level';

/** Reads, runs and prints until the input ends. */
export function runRepl(interp: Interp): void {
  const channels = interp.service(Channels);
  const show = (channel: string, text: string): void => {
    channels.find(channel)?.write(text);
    channels.find(channel)?.flush();
  };
  interp.setVar('tcl_interactive', 1);
  let pending = '';
  for (;;) {
    show('stdout', pending === '' ? 'pkish> ' : '  ...> ');
    const line = channels.find('stdin')?.readLine();
    if (line === undefined) break;
    pending += `${line}\n`;
    if (!isComplete(pending)) continue;
    try {
      const result = str(runText(interp, pending));
      if (result !== '') show('stdout', `${result}\n`);
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
      show('stderr', `${error.message}\n`);
    }
    pending = '';
  }
  show('stdout', '\n');
}
