import type { Device, DeviceOptions } from '../device';
import { posixError, systemError } from '../posix-error';
import { awaitReports, Remote, receiveReports } from '../worker/remote';
import { lookupError } from './lookup-error';
import type { Ends, ListenerReport, ListenerRequest, ListenerState, Place } from './messages';
import { SocketDevice } from './socket-device';
import { listenerOptions } from './socket-options';
import { networkTimeout } from './timeout';

/** A listening socket, which the worker holds. It carries no bytes. */
export class ListenerDevice implements Device {
  private readonly state: ListenerState = {};
  readonly options: DeviceOptions = listenerOptions(this.state);
  private readonly arrivals: Ends[] = [];
  private readonly remote = new Remote<ListenerRequest, ListenerReport>((report) => {
    if ('arrival' in report) this.arrivals.push(report.arrival);
    else Object.assign(this.state, report);
  });

  constructor(
    place: Place,
    context: string,
    private readonly onClose: () => void,
  ) {
    const { state } = this;
    this.remote.send({ kind: 'listen', ...place, timeout: networkTimeout() });
    awaitReports(() => state.addresses ?? state.failure);
    if (state.failure === undefined) return;
    this.stop();
    if (state.isHostFound) throw posixError(context, systemError(state.failure));
    throw lookupError(context, place.host ?? '', state.failure);
  }

  hasClient(): boolean {
    receiveReports();
    return this.arrivals.length > 0;
  }

  /** The connection of the client that has waited longest, if any is waiting. */
  accept(): { device: SocketDevice; ends: Ends } | undefined {
    const ends = this.arrivals.shift();
    return ends && { device: SocketDevice.accept(this.remote.id, ends), ends };
  }

  read(): never {
    throw systemError('ENOTCONN');
  }

  write(): never {
    throw systemError('ENOTCONN');
  }

  close(): void {
    this.onClose();
    this.stop();
  }

  /** It waits, so that the port is free for the script's next command. */
  private stop(): void {
    this.remote.send({ kind: 'stopListening' });
    awaitReports(() => this.state.hasStopped);
    this.remote.release();
  }
}
