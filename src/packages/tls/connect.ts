/** The ways to start TLS. */

import { TclError, unsupported } from '../../tcl/errors';
import type { Interp } from '../../tcl/interp';
import type { Channel } from '../../tcl/io/channel';
import { Channels } from '../../tcl/io/channels';
import { attempt } from '../../tcl/io/posix-error';
import { now } from '../../tcl/io/sleep';
import type { Destination } from '../../tcl/io/sockets/messages';
import { SocketDevice } from '../../tcl/io/sockets/socket-device';
import { networkTimeout } from '../../tcl/io/sockets/timeout';
import { listItems } from '../../tcl/values/list';
import { str, type Value } from '../../tcl/values/value';
import { judgeFor } from './judge';
import type { TlsSession } from './messages';
import { contextSettings, LENIENT_CIPHERS, Options, TLS_OPTION_NAMES } from './options';
import { SecureDevice } from './secure-device';

/** Where `tls::init` keeps its options. */
export const DEFAULTS_VARIABLE = '::tls::defaults';

export const SOCKET_OPTION_NAMES = ['-async', '-myaddr', '-myport', ...TLS_OPTION_NAMES];

export function defaultOptions(interp: Interp): Options {
  return new Options().read(listItems(interp.peekVar(DEFAULTS_VARIABLE) ?? ''), SOCKET_OPTION_NAMES);
}

export function startTls(channel: Channel, options: Options, interp: Interp, defaultHost?: string): void {
  const socket = channel.device;
  if (!(socket instanceof SocketDevice)) {
    throw unsupported('TLS on other channels', `"${channel.name}" must come from "socket", and not have TLS already`);
  }
  const serverName = options.text('-servername');
  const host = serverName ?? defaultHost ?? socket.host;
  const isStrict = options.isOn('-require');
  const callback = options.isOn('-request', true) || isStrict ? options.text('-command') : undefined;
  const settings = {
    context: contextSettings(options, isStrict || callback !== undefined, interp),
    host,
    sendsName: serverName !== undefined || options.isOn('-autoservername', true),
    timeout: networkTimeout(),
  };
  const judge = judgeFor({ host, isStrict, callback }, channel.name, interp);
  // What a non-blocking channel has yet to send was meant to go in the clear.
  attempt(`error flushing "${channel.name}"`, () => channel.flushFully());
  channel.replaceDevice((_, unread) => new SecureDevice(socket, settings, judge, unread.length));
}

/** Goes through the `socket` command, which a script may have wrapped to use a proxy. */
export function openTlsSocket(host: Value, port: Value, options: Options, interp: Interp): Channel {
  const local = ['-myaddr', '-myport'].flatMap((name) => (options.has(name) ? [name, options.get(name) ?? ''] : []));
  const channels = interp.service(Channels);
  const channel = channels.get(
    interp.invoke(['::socket', ...(options.has('-async') ? ['-async'] : []), ...local, host, port]),
  );
  try {
    startTls(channel, options, interp, str(host));
    return channel;
  } catch (error) {
    if (error instanceof TclError) channels.remove(channel);
    throw error;
  }
}

/** Shakes hands and hangs up. It verifies nothing and accepts old protocols, since the aim is to look. */
export function fetchSession(destination: Destination, serverName: string): TlsSession {
  const deadline = now() + destination.timeout;
  const where = `${destination.host} port ${destination.port}`;
  const socket = SocketDevice.connect(destination, false, `couldn't connect to ${where}`);
  try {
    const context = { minVersion: 'TLSv1', maxVersion: 'TLSv1.3', ciphers: LENIENT_CIPHERS, ca: '' } as const;
    const settings = { context, host: serverName, sendsName: true, timeout: deadline - now() };
    const device = new SecureDevice(socket, settings, () => undefined);
    device.handshake(true, `handshake with ${where} failed`);
    return device.session as TlsSession;
  } finally {
    socket.abort();
  }
}
