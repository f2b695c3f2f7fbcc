/** The worker thread's side; see `remote.ts`. Files named `*.worker.ts` run there too. */

import { type MessagePort, workerData } from 'node:worker_threads';

export interface WorkerData {
  readonly file: string;
  readonly port: MessagePort;
  readonly cells: Int32Array;
}

/** A request from, or a report to, the `Remote` with this id. */
export interface Envelope {
  readonly id: number;
  readonly body: unknown;
}

/** The `Remote` that made a request. */
export interface Sender<Report> {
  readonly id: number;
  report(report: Report): void;
}

/** What to do for each kind of request. */
export type Handlers<Request extends { readonly kind: string }, Report> = {
  readonly [Kind in Request['kind']]: (request: Extract<Request, { kind: Kind }>, sender: Sender<Report>) => void;
};

export function serve(handlers: Readonly<Record<string, (request: never, sender: Sender<unknown>) => void>>): void {
  const { port, cells } = workerData as WorkerData;
  const post = (envelope: Envelope): void => {
    port.postMessage(envelope);
    Atomics.add(cells, 0, 1);
    Atomics.notify(cells, 0);
  };
  port.on('message', ({ id, body }) => {
    handlers[body.kind](body as never, { id, report: (report) => post({ id, body: report }) });
  });
  post({ id: -1, body: 'ready' });
}
