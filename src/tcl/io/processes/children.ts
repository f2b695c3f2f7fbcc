import type { MessagePort } from 'node:worker_threads';
import { nativePath } from '../paths';
import { attempt, systemError } from '../posix-error';

export type Descriptors = readonly [input: number, output: number, error: number];

/** How a child process ended: with a status, or by a signal. */
export interface Ending {
  readonly pid: number;
  readonly status: number | null;
  readonly signal: string | null;
}

export interface Child {
  readonly pid: number;
  wait(): Ending;

  /** Says that no one will wait. */
  abandon?(): void;
}

/** Runs a command to its end. */
export function runChild(words: readonly string[], stdio: Descriptors): Child {
  return launching(words, (program, args) => {
    const { spawnSync } = process.getBuiltinModule('node:child_process');
    const { error, pid, status, signal } = spawnSync(program, args, { stdio: [...stdio] });
    if (error) throw error;
    return { pid, wait: () => ({ pid, status, signal }) };
  });
}

/** Starts a command that runs beside the script. */
export function startChild(words: readonly string[], stdio: Descriptors): Child {
  return launching(words, (program, args) => {
    supervisor ??= new Supervisor();
    return supervisor.start(program, args, stdio);
  });
}

function launching([name, ...args]: readonly string[], launch: (program: string, args: string[]) => Child): Child {
  return attempt(`couldn't execute "${name.slice(0, 150)}"`, () => {
    if (name === '') throw systemError('ENOENT');
    return launch(nativePath(name), args);
  });
}

/**
 * Node learns that a child has ended only from an event loop, and a script never returns to the
 * main one. So a worker thread starts such children, and reports on them.
 */
const SUPERVISOR_SOURCE = `
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const { workerData: { port, reports } } = require('node:worker_threads');

// Our pipes are FIFOs, so a child that opens /dev/stdin after the writer has gone would wait for
// another. Opening the write end for a moment lets it through.
function releaseOpeners(child, pipe) {
  const path = '/proc/' + child.pid + '/fd/0';
  const timer = setInterval(() => {
    try {
      const { dev, ino } = fs.statSync(path);
      if (dev !== pipe.dev || ino !== pipe.ino) return;
      fs.closeSync(fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK));
    } catch {}
  }, 50);
  child.on('exit', () => clearInterval(timer));
}

port.on('message', ({ id, program, args, options }) => {
  const report = (kind, details) => {
    port.postMessage({ key: kind + id, details });
    Atomics.add(reports, 0, 1);
    Atomics.notify(reports, 0);
  };
  try {
    const input = fs.fstatSync(options.stdio[0]);
    const child = spawn(program, args, options);
    child.on('error', ({ code }) => report('start', { code }));
    if (child.pid === undefined) return;
    child.on('exit', (status, signal) => report('end', { pid: child.pid, status, signal }));
    if (input.isFIFO() && input.nlink === 0) releaseOpeners(child, input);
    report('start', { pid: child.pid });
  } catch ({ code }) {
    report('start', { code });
  }
});
`;

/** A worker that has not answered by now could not start. */
const START_TIMEOUT_MS = 60_000;

let supervisor: Supervisor | undefined;

class Supervisor {
  private readonly threads = process.getBuiltinModule('node:worker_threads');
  private readonly port: MessagePort;

  /** Counts the reports sent, so that this thread can sleep until the next. */
  private readonly reports = new Int32Array(new SharedArrayBuffer(4));

  /** The reports that someone may yet ask for, each undefined until it comes. */
  private readonly expected = new Map<string, unknown>();
  private nextId = 0;

  constructor() {
    const { port1, port2 } = new this.threads.MessageChannel();
    this.port = port1;
    const worker = new this.threads.Worker(SUPERVISOR_SOURCE, {
      eval: true,
      workerData: { port: port2, reports: this.reports },
      transferList: [port2],
      execArgv: [],
      env: {},
      // Left to its defaults, a worker would set up process.stdout and process.stderr.
      stdout: true,
      stderr: true,
    });
    worker.unref();
  }

  start(program: string, args: readonly string[], stdio: Descriptors): Child {
    const id = this.nextId++;
    const [startKey, endKey] = [`start${id}`, `end${id}`];
    this.port.postMessage({ id, program, args, options: { stdio, env: { ...process.env } } });
    this.expected.set(startKey, undefined);
    const started = this.receive<{ pid: number } | { code: string }>(startKey, START_TIMEOUT_MS);
    if ('code' in started) throw systemError(started.code);
    this.expected.set(endKey, undefined);
    return {
      pid: started.pid,
      wait: () => this.receive<Ending>(endKey, Infinity),
      abandon: () => this.expected.delete(endKey),
    };
  }

  private receive<T>(key: string, timeout: number): T {
    while (this.expected.get(key) === undefined) {
      const seen = Atomics.load(this.reports, 0);
      const report = this.threads.receiveMessageOnPort(this.port)?.message;
      if (report === undefined && Atomics.wait(this.reports, 0, seen, timeout) === 'timed-out') {
        throw systemError('EAGAIN');
      }
      if (this.expected.has(report?.key)) this.expected.set(report.key, report.details);
    }
    const details = this.expected.get(key) as T;
    this.expected.delete(key);
    return details;
  }
}
