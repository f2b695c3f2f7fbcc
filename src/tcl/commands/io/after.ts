import type { CommandSpec } from '#tcl/declaration';
import { TclError, WrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Background } from '#tcl/io/events/background';
import { EventLoop } from '#tcl/io/events/event-loop';
import { sleep } from '#tcl/io/sleep';
import { findChoice } from '#tcl/values/choices';
import { joinScript } from '#tcl/values/concat';
import { list } from '#tcl/values/list';
import { TclDouble, toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';

interface Scheduled {
  readonly script: Value;
  readonly kind: 'timer' | 'idle';
  readonly cancel: () => void;
}

/** The scripts that `after` has yet to run, by their ids. */
class Schedule {
  readonly pending = new Map<string, Scheduled>();
  private nextId = 0;

  constructor(private readonly interp: Interp) {}

  /** With no delay, the script runs when the event loop is idle. */
  add(script: Value, delay?: number): string {
    const id = `after#${this.nextId++}`;
    const task = (): void => {
      this.pending.delete(id);
      this.interp.service(Background).run(script, '"after" script');
    };
    const loop = this.interp.service(EventLoop);
    const cancel = delay === undefined ? loop.whenIdle(task) : loop.after(delay, task);
    this.pending.set(id, { script, kind: delay === undefined ? 'idle' : 'timer', cancel });
    return id;
  }

  cancel(idOrScript: string): void {
    const id = this.pending.has(idOrScript)
      ? idOrScript
      : ([...this.pending].findLast(([, { script }]) => str(script) === idOrScript)?.[0] ?? '');
    this.pending.get(id)?.cancel();
    this.pending.delete(id);
  }

  describe(id: string): Value {
    const scheduled = this.pending.get(id);
    if (scheduled === undefined) throw new TclError(`event "${id}" doesn't exist`, ['TCL', 'LOOKUP', 'EVENT', id]);
    return list([scheduled.script, scheduled.kind]);
  }
}

function runSubcommand(word: string, args: readonly Value[], schedule: Schedule): Value {
  switch (findChoice(word, ['cancel', 'idle', 'info'])) {
    case 'cancel':
      if (args.length === 0) throw new WrongArgs(['after', 'cancel', 'id|command']);
      schedule.cancel(str(joinScript(args)));
      return '';
    case 'idle':
      if (args.length === 0) throw new WrongArgs(['after', 'idle', 'script ?script ...?']);
      return schedule.add(joinScript(args));
    case 'info':
      if (args.length > 1) throw new WrongArgs(['after', 'info', '?id?']);
      return args.length === 0 ? list([...schedule.pending.keys()].reverse()) : schedule.describe(str(args[0]));
    default: {
      const message = `bad argument "${word}": must be cancel, idle, info, or an integer`;
      throw new TclError(message, ['TCL', 'LOOKUP', 'INDEX', 'argument', word]);
    }
  }
}

export const afterCommand: CommandSpec = {
  name: 'after',
  usage: 'option ?arg ...?',
  summary: 'Sleeps for some milliseconds, or schedules a script; also takes cancel, idle and info.',
  run([first, ...args], interp) {
    const number = toNumber(first);
    if (number === undefined || number instanceof TclDouble || Math.abs(Number(number)) >= 2 ** 64) {
      return runSubcommand(str(first), args, interp.service(Schedule));
    }
    const delay = Math.max(Number(number), 0);
    if (args.length > 0) return interp.service(Schedule).add(joinScript(args), delay);
    sleep(delay);
    return '';
  },
};
