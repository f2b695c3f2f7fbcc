/**
 * The script's side of the worker thread. Node does network I/O, and learns that a child has ended,
 * only in an event loop, and a script never returns to the main one.
 *
 * The worker is never asked a question. It reports each event to the `Remote` that it concerns, and a
 * wait lasts until that one's state is right. So a wait that Ctrl-C ends leaves no stale answer behind.
 */

import { realpathSync } from 'node:fs';
import type { MessagePort } from 'node:worker_threads';
import { TclError } from '#tcl/errors';
import { attempt } from '../posix-error';
import { now, sharedCells, waitFor } from '../sleep';
import type { Envelope, WorkerData } from './serve';

const START_TIMEOUT_MS = 60_000;

/** Unlike a worker made from a file name, this can tell of a failure to load. It runs as a script or a module. */
const LOADER = `
const { file, port } = process.getBuiltinModule('node:worker_threads').workerData;
process.on('uncaughtException', (error) => port.postMessage({ crash: String(error.message).split('\\n')[0] }));
const load = process.getBuiltinModule('node:module').createRequire(file);
if (file.endsWith('.ts')) load('tsx/cjs');
load(file);
`;

const listeners = new Map<number, (report: never) => void>();
let port: MessagePort | undefined;
let nextId = 0;

/** Something that the worker looks after, such as a socket. */
export class Remote<Request extends { readonly kind: string }, Report> {
  readonly id = nextId++;

  constructor(listen: (report: Report) => void) {
    listeners.set(this.id, listen);
  }

  send(request: Request): void {
    port ??= startWorker();
    port.postMessage({ id: this.id, body: request } satisfies Envelope);
  }

  /** Ignores further reports. */
  release(): void {
    listeners.delete(this.id);
  }
}

/** Hands out the reports that have come. */
export function receiveReports(): void {
  for (let envelope = port && receive(port); envelope; envelope = port && receive(port)) {
    listeners.get(envelope.id)?.(envelope.body as never);
  }
}

/** Waits until reports have brought about a result. */
export function awaitReports<T>(result: () => T | undefined): T {
  return waitFor(() => {
    receiveReports();
    return result();
  });
}

function receive(from: MessagePort): Envelope | undefined {
  const message = process.getBuiltinModule('node:worker_threads').receiveMessageOnPort(from)?.message;
  if (message?.crash !== undefined) throw workerFailure(message.crash);
  return message;
}

function workerFailure(reason: string): TclError {
  return new TclError(`internal error in pkish: its worker thread failed: ${reason}`, ['PKISH', 'INTERNAL']);
}

function startWorker(): MessagePort {
  // Without one, a worker dies before it can say why.
  attempt('error getting working directory name', () => realpathSync.native('.'));
  const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  // The first is for tests that run the sources.
  const file = __filename.endsWith('.ts') ? `${__dirname}/../../../worker.ts` : `${__dirname}/worker.js`;
  const workerData: WorkerData = { file, port: port2, cells: sharedCells() };
  // Left to its defaults, a worker would set up process.stdout and process.stderr.
  new Worker(LOADER, { eval: true, workerData, transferList: [port2], stdout: true, stderr: true }).unref();
  const deadline = now() + START_TIMEOUT_MS;
  return waitFor(() => {
    if (now() > deadline) throw workerFailure('it did not start');
    return receive(port1) && port1;
  });
}
