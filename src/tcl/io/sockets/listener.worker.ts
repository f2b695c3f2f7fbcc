import type { AddressInfo, Server, Socket } from 'node:net';
import { errnoOf } from '../posix-error';
import type { Handlers } from '../worker/serve';
import { endsOf, lookUp, within } from './connect.worker';
import { type Address, EVERY_INTERFACE, type ListenerReport, type ListenerRequest, type Place } from './messages';

/** The most clients that may wait for the script to accept them, which is Linux's own limit. */
const BACKLOG = 4096;

/** How often to ask for a port, when the one that was given for one address is taken on another. */
const PORT_TRIES = 10;

/** Listens on one port of one or more addresses, and keeps clients, unread, until the script accepts them. */
class Listener {
  readonly waiting: Socket[] = [];
  private readonly servers: Server[] = [];
  private started: Promise<void> | undefined;

  constructor(private readonly report: (report: ListenerReport) => void) {}

  start(place: Place, timeout: number): void {
    this.started = this.listen(place, timeout).catch((error) => this.report({ failure: errnoOf(error) ?? 'EIO' }));
  }

  async stop(): Promise<void> {
    await this.started;
    this.closeServers();
    for (const socket of this.waiting) socket.destroy();
    this.report({ hasStopped: true });
  }

  /** As in Tcl, it is enough that one of the addresses can be used. */
  private async listen({ host, port }: Place, timeout: number): Promise<void> {
    const hosts = host ? (await within(timeout, lookUp(host))).map(({ address }) => address) : EVERY_INTERFACE;
    this.report({ isHostFound: true });
    for (let tries = 1; ; tries++) {
      const failures: unknown[] = [];
      for (const address of new Set(hosts)) {
        await this.bind(address, this.addresses[0]?.port ?? port).catch((error) => failures.push(error));
      }
      const clash = failures.find((error) => errnoOf(error) === 'EADDRINUSE');
      if (this.servers.length === 0) throw clash ?? failures[0];
      if (!clash || port !== 0 || tries === PORT_TRIES) break;
      this.closeServers();
    }
    this.report({ addresses: this.addresses });
  }

  private get addresses(): Address[] {
    return this.servers.map((server) => server.address() as AddressInfo);
  }

  private async bind(host: string, port: number): Promise<void> {
    const options = { allowHalfOpen: true, noDelay: true, pauseOnConnect: true };
    const server = process.getBuiltinModule('node:net').createServer(options, (socket) => this.admit(socket));
    // The handler of errors stays, so that a client that cannot be accepted harms nobody else.
    await new Promise<void>((resolve, reject) => {
      server.on('error', reject).listen({ host, port, backlog: BACKLOG, ipv6Only: host === '::' }, resolve);
    });
    this.servers.push(server);
  }

  private admit(socket: Socket): void {
    const isGone = socket.remoteAddress === undefined;
    if (isGone || this.waiting.length >= BACKLOG) socket.destroy();
    else {
      this.waiting.push(socket);
      this.report({ arrival: endsOf(socket) });
    }
  }

  private closeServers(): void {
    for (const server of this.servers.splice(0)) server.close();
  }
}

const listeners = new Map<number, Listener>();

/** The client that has waited longest. */
export function takeClient(listener: number): Socket {
  return listeners.get(listener)?.waiting.shift() as Socket;
}

export const listenerHandlers: Handlers<ListenerRequest, ListenerReport> = {
  listen(request, { id, report }) {
    const listener = new Listener(report);
    listeners.set(id, listener);
    listener.start(request, request.timeout);
  },
  stopListening(_, { id }) {
    listeners.get(id)?.stop();
    listeners.delete(id);
  },
};
