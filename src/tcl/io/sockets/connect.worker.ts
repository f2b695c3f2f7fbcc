import type { LookupAddress } from 'node:dns';
import type { Socket } from 'node:net';
import { errnoOf, systemError } from '../posix-error';
import { now } from '../sleep';
import type { Destination, Ends } from './messages';

interface Route {
  readonly host: string;
  readonly localAddress: string | undefined;
}

export function lookUp(host: string): Promise<LookupAddress[]> {
  const family = process.getBuiltinModule('node:net').isIP(host);
  if (family !== 0) return Promise.resolve([{ address: host, family }]);
  return new Promise((resolve, reject) => {
    // The resolver would stop at a NUL, and find another host than the one that was named.
    if (host.includes('\0')) throw systemError('ENOTFOUND');
    process.getBuiltinModule('node:dns').lookup(host, { all: true }, (error, addresses) => {
      if (error) reject(error);
      else resolve(addresses);
    });
  });
}

export async function findRoutes({ host, localHost }: Destination): Promise<Route[]> {
  const remotes = await lookUp(host);
  const locals = localHost === undefined ? undefined : await lookUp(localHost);
  return remotes.flatMap(({ address, family }) => {
    const local = locals?.find((candidate) => candidate.family === family);
    return locals && !local ? [] : [{ host: address, localAddress: local?.address }];
  });
}

/** The routes share the time, so that a dead IPv6 address leaves some for IPv4. */
export async function connectToFirst(
  routes: Route[],
  { port, localPort }: Destination,
  deadline: number,
): Promise<Socket> {
  const failures: unknown[] = [];
  for (const [index, route] of routes.entries()) {
    const options = { ...route, port, localPort, allowHalfOpen: true, noDelay: true };
    const socket = process.getBuiltinModule('node:net').connect(options);
    const connected = new Promise((resolve, reject) => socket.on('connect', resolve).on('error', reject));
    try {
      await within((deadline - now()) / (routes.length - index), connected);
      return socket;
    } catch (error) {
      socket.destroy();
      failures.push(error);
    }
  }
  // A refusal says more than a family of addresses that this machine cannot reach.
  throw failures.find((error) => errnoOf(error) === 'ECONNREFUSED') ?? failures.at(-1) ?? systemError('EADDRNOTAVAIL');
}

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Fails with ETIMEDOUT if the work takes too long. */
export function within<T>(milliseconds: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const delay = Math.min(Math.max(milliseconds, 1), LONGEST_TIMER_MS);
    const timer = setTimeout(() => reject(systemError('ETIMEDOUT')), delay);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export function endsOf({ localAddress = '', localPort = 0, remoteAddress = '', remotePort = 0 }: Socket): Ends {
  return { local: { address: localAddress, port: localPort }, peer: { address: remoteAddress, port: remotePort } };
}
