import { TclError } from '#tcl/errors';
import type { Device, DeviceOptions, Direction } from '#tcl/io/device';
import type { SocketDevice } from '#tcl/io/sockets/socket-device';
import { awaitReports, Remote, receiveReports } from '#tcl/io/worker/remote';
import { connectError, type Objection, protocolError, settingsError, verifyError } from './failures';
import type { HandshakeReport, HandshakeRequest, HandshakeSettings, TlsSession } from './messages';

export type Judge = (session: TlsSession) => Objection | undefined;

/** A socket under TLS. No byte passes, either way, until the server has been judged. */
export class SecureDevice implements Device {
  readonly lineEnd = 'crlf';
  readonly options: DeviceOptions;

  /** As in tcltls, there is none until the script has used the channel. */
  session: TlsSession | undefined = undefined;

  private readonly known: HandshakeReport = {};
  private verdict: 'judging' | 'accepted' | ((context: string) => TclError) | undefined = undefined;

  /** Starts the handshake. `unread` counts the bytes that the channel had read ahead. */
  constructor(
    private readonly socket: SocketDevice,
    readonly settings: HandshakeSettings,
    private readonly judge: Judge,
    unread = 0,
  ) {
    const { known } = this;
    const remote = new Remote<HandshakeRequest, HandshakeReport>((report) => {
      Object.assign(known, report);
      if (!report.hasStarted) remote.release();
    });
    remote.send({ kind: 'handshake', ...settings, socket: socket.remote.id, consumed: socket.taken - unread });
    awaitReports(() => known.hasStarted ?? known.failure);
    if (!known.hasStarted) throw settingsError(known.failure as string);
    // -error tells of connecting. What goes wrong later is told by the next transfer.
    const get: DeviceOptions['get'] = (name) =>
      name === '-error' && socket.state.ends ? '' : socket.options.get?.(name);
    this.options = { ...socket.options, get };
  }

  /** Tells whether the handshake is over, and fails if it did. */
  handshake(wait: boolean, context = 'handshake failed'): boolean {
    if (!this.settle(wait)) return false;
    if (typeof this.verdict === 'function') throw this.verdict(context);
    return true;
  }

  read(size: number, wait: boolean): Buffer | undefined {
    return this.handshake(wait) ? this.transfer(() => this.socket.read(size, wait)) : undefined;
  }

  write(bytes: Buffer, wait: boolean): number {
    return this.handshake(wait) ? this.transfer(() => this.socket.write(bytes, wait)) : 0;
  }

  isReady(direction: Direction): boolean {
    return this.settle(false) && (this.verdict !== 'accepted' || this.socket.isReady(direction));
  }

  isSending(): boolean {
    return this.socket.isSending();
  }

  closeDirection(direction: Direction): void {
    // A handshake that fails is told of by the next read.
    this.settle(true);
    this.socket.closeDirection(direction);
  }

  abort(): void {
    this.socket.abort();
  }

  close(): void {
    this.transfer(() => this.socket.close());
  }

  private settle(wait: boolean): boolean {
    // The judge runs a script, which may use the channel; Ctrl-C may also have stopped it.
    if (this.verdict === 'judging' && wait) throw new TclError('the handshake is waiting for its -command callback');
    if (this.verdict !== undefined) return this.verdict !== 'judging';
    const { known, socket } = this;
    if (wait) awaitReports(() => known.session ?? known.failure);
    else receiveReports();
    const { session, failure } = known;
    if (failure !== undefined) {
      this.verdict = (context) => (socket.state.ends ? protocolError : connectError)(context, failure);
    } else if (session !== undefined) {
      this.session = session;
      this.verdict = 'judging';
      const objection = this.judge(session);
      this.verdict = objection ? (context) => verifyError(context, objection) : 'accepted';
    }
    if (typeof this.verdict === 'function') socket.abort();
    return this.verdict !== undefined;
  }

  private transfer<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const { failure } = this.socket.state;
      throw failure?.startsWith('ERR_') ? protocolError('TLS connection failed', failure) : error;
    }
  }
}
