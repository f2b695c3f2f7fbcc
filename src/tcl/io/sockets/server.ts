/** A server channel: while the event loop runs, it gives each client a channel, and calls a script with it. */

import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Completion } from '#tcl/runtime/return-codes';
import { list } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import type { Channel } from '../channel';
import { Channels } from '../channels';
import { Background } from '../events/background';
import { EventLoop, type EventSource } from '../events/event-loop';
import { ListenerDevice } from './listener-device';
import type { Place } from './messages';

/** `prepare` gets each client's channel before the script does. */
export function openServer(interp: Interp, place: Place, script: Value, prepare?: (client: Channel) => void): Channel {
  const [channels, background, { sources }] = [
    interp.service(Channels),
    interp.service(Background),
    interp.service(EventLoop),
  ];
  const source: EventSource = { poll: () => (listener.hasClient() ? serveClient : undefined) };
  const listener = new ListenerDevice(place, "couldn't open socket", () => sources.delete(source));

  /** A failure is a background error, and costs only this client its connection. */
  function serveClient(): void {
    const client = listener.accept();
    if (client === undefined) return;
    const channel = channels.add('sock', client.device, { read: true, write: true });
    const { address, port } = client.ends.peer;
    try {
      prepare?.(channel);
      if (background.run(`${str(script)} ${str(list([channel.name, address, port]))}`)) return;
      // What the script has written is still sent, but the server must not wait for that.
      channel.isBlocking = false;
      if (channels.isOpen(channel)) channels.remove(channel);
    } catch (error) {
      if (!(error instanceof TclError)) throw error;
      background.report(Completion.caught(error, interp));
      channels.discard(channel);
    }
  }

  sources.add(source);
  return channels.add('sock', listener, { read: false, write: false });
}
