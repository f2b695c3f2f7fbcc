import type { Socket } from 'node:net';
import { errnoOf } from '../posix-error';
import { now } from '../sleep';
import type { Handlers } from '../worker/serve';
import { connectToFirst, endsOf, findRoutes, within } from './connect.worker';
import { takeClient } from './listener.worker';
import { type Destination, type SocketReport, type SocketRequest, WINDOW } from './messages';

/**
 * Lets the event loop turn until a write that the system has room for has passed through TLS, and
 * has reached the other end if the script holds that too.
 */
function onceSettled(action: () => void, turns = 4): void {
  if (turns === 0) action();
  else setImmediate(onceSettled, action, turns - 1);
}

/** Moves bytes between a socket and the script, reading no faster than the script does. */
export class Relay {
  socket: Socket | undefined;

  /** Bytes passed to the script, and taken by it. */
  private received = 0;
  private taken = 0;
  private offered = 0;
  private sent = 0;

  /** Fails if the connection cannot be made. */
  readonly connected: Promise<Socket>;

  /** `source` is where to connect to, or else a client that has connected. */
  constructor(
    source: Destination | Socket,
    private readonly report: (report: SocketReport) => void,
  ) {
    this.connected = 'port' in source ? this.connect(source) : this.adopt(source);
    this.connected.catch((error) => this.fail(error));
  }

  /** Starts to relay a socket, which may be a layer over the last. */
  attach(socket: Socket): void {
    this.socket = socket;
    socket.on('error', (error) => this.fail(error));
    socket.on('end', () => this.report({ hasEnded: true }));
    socket.on('data', (bytes: Buffer) => {
      this.received += bytes.length;
      this.report(new Uint8Array(bytes));
      if (this.received - this.taken >= WINDOW) socket.pause();
    });
  }

  /** Stops passing bytes to the script. Those that come are kept for the next layer. */
  hold(): void {
    const pause = (): unknown => this.socket?.pause().removeAllListeners('data');
    if (this.socket) pause();
    else this.connected.then(pause, pause);
    this.report({ isHeld: true });
  }

  write(bytes: Uint8Array): void {
    this.offered += bytes.length;
    const { offered } = this;
    this.socket?.write(bytes, (error) => {
      if (error) return this.fail(error);
      this.sent += bytes.length;
      onceSettled(() => this.report({ sent: this.sent }));
    });
    onceSettled(() => this.report({ offered, sent: this.sent }));
  }

  acknowledge(taken: number): void {
    this.taken = taken;
    if (this.received - taken < WINDOW) this.socket?.resume();
  }

  close(): void {
    const release = (): void => {
      // Output remains only if the script has given up on it.
      if (this.socket?.writableLength) this.socket.destroy();
      else this.socket?.destroySoon();
    };
    this.connected.then(release, release);
  }

  private async connect(destination: Destination): Promise<Socket> {
    const deadline = now() + destination.timeout;
    const routes = await within(destination.timeout, findRoutes(destination));
    this.report({ isHostFound: true });
    const socket = await connectToFirst(routes, destination, deadline);
    this.report({ ends: endsOf(socket) });
    this.attach(socket);
    return socket;
  }

  private async adopt(socket: Socket): Promise<Socket> {
    this.attach(socket);
    return socket.resume();
  }

  private fail(error: unknown): void {
    const errno = errnoOf(this.socket?.errored ?? error) ?? 'EIO';
    this.report({ sent: this.sent, failure: errno.startsWith('ERR_STREAM') ? 'EPIPE' : errno });
  }
}

export const relays = new Map<number, Relay>();

export const socketHandlers: Handlers<SocketRequest, SocketReport> = {
  connect(destination, { id, report }) {
    relays.set(id, new Relay(destination, report));
  },
  accept({ listener }, { id, report }) {
    relays.set(id, new Relay(takeClient(listener), report));
  },
  hold: (_, { id }) => relays.get(id)?.hold(),
  write: ({ bytes }, { id }) => relays.get(id)?.write(bytes),
  acknowledge: ({ taken }, { id }) => relays.get(id)?.acknowledge(taken),
  shutdown: (_, { id }) => relays.get(id)?.socket?.end(),
  close(_, { id }) {
    relays.get(id)?.close();
    relays.delete(id);
  },
  findName({ address }, { report }) {
    process.getBuiltinModule('node:dns').lookupService(address, 0, (error, name) => {
      report({ name: error ? address : name });
    });
  },
};
