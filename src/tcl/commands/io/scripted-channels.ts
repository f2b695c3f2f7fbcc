import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { DIRECTIONS, Handler, parseDirections } from '#tcl/io/scripted/handler';
import { ReflectedDevice } from '#tcl/io/scripted/reflected-device';
import { initializeTransform, ScriptedTransform, type TransformMethod } from '#tcl/io/scripted/scripted-transform';
import { TransformDevice } from '#tcl/io/scripted/transform-device';
import { str, type Value } from '#tcl/values/value';

function postEvents(name: string, eventSpec: Value, interp: Interp): void {
  const channels = interp.service(Channels);
  const channel = channels.findInFamily(name);
  let device = channel?.device;
  while (device instanceof TransformDevice) device = device.below;
  if (channel === undefined || !(device instanceof ReflectedDevice) || device.handler.interp !== interp) {
    throw new TclError(`can not find reflected channel named "${name}"`, ['TCL', 'LOOKUP', 'CHANNEL', name]);
  }
  const { watched, posted } = device;
  const events = parseDirections(eventSpec, 'event');
  const directions = DIRECTIONS.filter((direction) => events[direction]);
  if (directions.some((direction) => !watched[direction])) {
    throw new TclError(`tried to post events channel "${name}" is not interested in`);
  }
  for (const direction of directions) {
    if (direction === 'write' && device.resume(() => channels.sendBacklog())) continue;
    const scripts = channel.watchers.list().filter((watcher) => watcher.direction === direction && watcher.run);
    if (scripts.length === 0 || channel.busy[direction]) posted.add(direction);
    else for (const script of scripts) if (channel.watchers.has(script)) script.run?.();
  }
}

/** The subcommands of `chan` that let a script stand behind a channel. */
export const scriptedChannelSubcommands: readonly CommandSpec[] = [
  {
    name: 'create',
    usage: 'mode cmdprefix',
    summary: 'Makes a channel whose reading and writing is done by a command.',
    run([mode, prefix], interp) {
      const access = parseDirections(mode, 'mode');
      const channels = interp.service(Channels);
      const name = channels.newName('rc');
      return channels.addNamed(name, new ReflectedDevice(new Handler(interp, prefix, name), access), access).name;
    },
  },
  {
    name: 'postevent',
    usage: 'channel eventspec',
    summary: 'Announces that a channel from "chan create" is readable or writable.',
    run([id, eventSpec], interp) {
      postEvents(str(id), eventSpec, interp);
      return '';
    },
  },
  {
    name: 'push',
    usage: 'channel cmdprefix',
    summary: 'Passes the bytes of a channel through a command.',
    run([id, prefix], interp) {
      const channels = interp.service(Channels);
      const channel = channels.get(id);
      const handler = new Handler<TransformMethod>(interp, prefix, channels.newName('rt'));
      initializeTransform(handler, channel.access);
      channel.replaceDevice((below, unread) => new ScriptedTransform(handler, below, unread, channel.access));
      return channel.name;
    },
  },
  {
    name: 'pop',
    usage: 'channel',
    summary: 'Undoes the last "chan push" or "zlib push", or closes the channel if there was none.',
    run([id], interp) {
      const channels = interp.service(Channels);
      const channel = channels.get(id);
      if (!channel.popTransform()) channels.remove(channel);
      return '';
    },
  },
];
