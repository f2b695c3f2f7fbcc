import { findChoice } from '#tcl/values/choices';
import { list } from '#tcl/values/list';
import { flag, type Value } from '#tcl/values/value';
import type { DeviceOptions } from '../device';
import { posixCode, posixError, systemError } from '../posix-error';
import { awaitReports, Remote, receiveReports } from '../worker/remote';
import type { Address, SocketRequest, SocketState } from './messages';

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

function describeEnd({ ends, failure }: SocketState, end: 'peer' | 'local', what: string): Value {
  if (ends) return list([ends[end].address, nameOf(ends[end]), ends[end].port]);
  if (failure === undefined) return '';
  throw posixError(`can't get ${what}`, systemError('ENOTCONN'));
}

function nameOf({ address }: Address): string {
  let name: string | undefined;
  const remote = new Remote<SocketRequest, SocketState>((report) => {
    name = report.name;
    remote.release();
  });
  remote.send({ kind: 'findName', address });
  return awaitReports(() => name);
}
