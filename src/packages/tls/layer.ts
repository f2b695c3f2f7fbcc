import { unsupported } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import type { Channel } from '#tcl/io/channel';
import { attempt } from '#tcl/io/posix-error';
import { SocketDevice } from '#tcl/io/sockets/socket-device';
import { judgeFor, type Policy } from './judge';
import type { HandshakeSettings } from './messages';
import { SecureDevice } from './secure-device';

/** Puts TLS under a channel. With no policy, any peer is accepted. */
export function secure(
  channel: Channel,
  settings: HandshakeSettings,
  policy: Policy | undefined,
  interp: Interp,
): void {
  const socket = socketOf(channel);
  const judge = policy ? judgeFor(policy, channel.name, interp) : () => undefined;
  // What a non-blocking channel has yet to send was meant to go in the clear.
  attempt(`error flushing "${channel.name}"`, () => channel.flushFully());
  channel.replaceDevice((_, unread) => new SecureDevice(socket, settings, judge, unread));
}

export function socketOf({ device, name }: Channel): SocketDevice {
  if (device instanceof SocketDevice) return device;
  throw unsupported('TLS on other channels', `"${name}" must be a connection from "socket", and not have TLS already`);
}
