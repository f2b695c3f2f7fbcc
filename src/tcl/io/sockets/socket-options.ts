import { findChoice } from '#tcl/values/choices';
import { list } from '#tcl/values/list';
import { flag, type Value } from '#tcl/values/value';
import type { DeviceOptions } from '../device';
import { posixCode, posixError, systemError } from '../posix-error';
import { awaitReports, Remote, receiveReports } from '../worker/remote';
import { type Address, EVERY_INTERFACE, type ListenerState, type SocketRequest, type SocketState } from './messages';

const NAMES = ['-connecting', '-peername', '-sockname'] as const;

/** What `fconfigure` tells of a socket. */
export function socketOptions(state: Readonly<SocketState>): DeviceOptions {
  let isFailureTold = false;
  const getters = {
    '-connecting': () => flag(state.ends === undefined && state.failure === undefined),
    '-peername': () => describeEnd(state, 'peer', 'peername'),
    '-sockname': () => describeEnd(state, 'local', 'sockname'),
    '-error'(): Value {
      if (state.failure === undefined || isFailureTold) return '';
      isFailureTold = true;
      return posixCode(state.failure)[2];
    },
  };
  return {
    names: NAMES,
    list() {
      receiveReports();
      return state.ends ? ['-peername', getters['-peername'](), '-sockname', getters['-sockname']()] : [];
    },
    get(name) {
      receiveReports();
      const option = findChoice(name, [...NAMES, '-error']);
      return option && getters[option]();
    },
  };
}

/** What `fconfigure` tells of a listening socket. */
export function listenerOptions(state: Readonly<ListenerState>): DeviceOptions {
  const getters = {
    '-connecting': () => flag(false),
    '-peername': () => notConnected('peername'),
    '-sockname': () => list(state.addresses?.flatMap(describeAddress) ?? []),
    '-error': () => '',
  };
  return {
    names: NAMES,
    list: () => ['-sockname', getters['-sockname']()],
    get(name) {
      const option = findChoice(name, [...NAMES, '-error']);
      return option && getters[option]();
    },
  };
}

function describeEnd({ ends, failure }: SocketState, end: 'peer' | 'local', what: string): Value {
  if (ends) return list(describeAddress(ends[end]));
  return failure === undefined ? '' : notConnected(what);
}

function notConnected(what: string): never {
  throw posixError(`can't get ${what}`, systemError('ENOTCONN'));
}

function describeAddress({ address, port }: Address): Value[] {
  return [address, EVERY_INTERFACE.includes(address) ? address : nameOf(address), port];
}

function nameOf(address: string): string {
  let name: string | undefined;
  const remote = new Remote<SocketRequest, SocketState>((report) => {
    name = report.name;
    remote.release();
  });
  remote.send({ kind: 'findName', address });
  return awaitReports(() => name);
}
