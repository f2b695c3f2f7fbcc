import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Interp, Service } from '#tcl/interp';
import type { Channel } from '#tcl/io/channel';
import { Channels } from '#tcl/io/channels';
import { Copy } from '#tcl/io/copy';
import { Background } from '#tcl/io/events/background';
import { EventLoop, type EventSource } from '#tcl/io/events/event-loop';
import type { Watcher } from '#tcl/io/watchers';
import { choose } from '#tcl/values/choices';
import { list, listItems } from '#tcl/values/list';
import { asWide } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';

/** The copies that a script is waiting for. Their channels must be given back even after an interrupt. */
class ForegroundCopies implements Service {
  private readonly running: Copy[] = [];

  run(copy: Copy): number {
    this.running.push(copy);
    try {
      while (!copy.step());
      return copy.total;
    } finally {
      this.running.pop()?.end();
    }
  }

  recover(): void {
    for (const copy of this.running.splice(0)) copy.end();
  }
}

function copyInBackground(from: Channel, to: Channel, limit: number, callback: readonly Value[], interp: Interp): void {
  const copy = new Copy(from, to, limit, false);
  const { sources } = interp.service(EventLoop);
  const stop = (): void => {
    sources.delete(source);
    copy.end();
    from.watchers.delete(reader);
    to.watchers.delete(writer);
  };
  const reader: Watcher = { interp, direction: 'read', remove: stop };
  const writer: Watcher = { interp, direction: 'write', isSilent: true, remove: stop };
  const finish = (...failure: string[]): void => {
    // A script behind one of the channels may have closed it meanwhile.
    if (!sources.has(source)) return;
    stop();
    interp.service(Background).run(list([...callback, copy.total, ...failure]));
  };
  const advance = (): void => {
    try {
      if (!copy.step()) return;
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
      finish(error.message);
      return;
    }
    finish();
  };
  const source: EventSource = { poll: () => (copy.isReady ? advance : undefined) };
  sources.add(source);
  to.watchers.add(writer);
  from.watchers.add(reader);
}

export const copyCommand = (calledAs: string): CommandSpec => ({
  name: 'fcopy',
  usage: 'input output ?-size size? ?-command callback?',
  summary: 'Copies from one channel to another, and gives the amount copied.',
  options: {
    '-size size': 'Copies no more than this.',
    '-command callback': 'Copies in the background, then calls this with the amount and any error.',
  },
  run([input, output, ...options], interp) {
    if (options.length % 2 !== 0) throw wrongArgs(`${calledAs} ${this.usage}`);
    const from = interp.service(Channels).get(input).require('read');
    const to = interp.service(Channels).get(output).require('write');
    let size = -1;
    let callback: Value | undefined;
    for (let index = 0; index < options.length; index += 2) {
      if (choose(options[index], ['-size', '-command']) === '-size') size = Number(asWide(options[index + 1]));
      else callback = options[index + 1];
    }
    const limit = size < 0 ? Infinity : size;
    if (callback === undefined) return interp.service(ForegroundCopies).run(new Copy(from, to, limit, true));
    copyInBackground(from, to, limit, listItems(callback), interp);
    return '';
  },
});
