import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import { Channels } from '#tcl/io/channels';
import { asPort } from '#tcl/io/sockets/ports';
import { SocketDevice } from '#tcl/io/sockets/socket-device';
import { networkTimeout } from '#tcl/io/sockets/timeout';
import { refuse } from '#tcl/runtime/left-out';
import { choose } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';

const USAGE = '?-myaddr addr? ?-myport myport? ?-async? host port';
const OPTIONS = ['-async', '-myaddr', '-myport', '-server'] as const;
const CONTEXT = "couldn't open socket";

type Options = Partial<Record<(typeof OPTIONS)[number], Value>>;

function readOptions(args: readonly Value[]): [options: Options, operands: readonly Value[]] {
  const options: Options = {};
  let index = 0;
  while (index < args.length && str(args[index]).startsWith('-')) {
    const option = choose(args[index++], OPTIONS);
    if (option !== '-async' && index === args.length) throw new TclError(`no argument given for ${option} option`);
    options[option] = option === '-async' ? '' : args[index++];
  }
  return [options, args.slice(index)];
}

export const socketCommand: CommandSpec = {
  name: 'socket',
  usage: USAGE,
  arity: [0, Infinity],
  summary: 'Connects to a server over TCP, and gives the channel.',
  options: {
    '-async': 'Returns before the connection is made; the channel becomes writable once it is made or has failed.',
    '-myaddr addr': 'The local address to connect from.',
    '-myport myport': 'The local port to connect from.',
  },
  run(args, interp) {
    const [options, operands] = readOptions(args);
    if ('-server' in options) refuse('listening sockets');
    if (operands.length !== 2) throw wrongArgs(`socket ${USAGE}" or "socket -server command ?-myaddr addr? port`);
    const destination = {
      host: str(operands[0]) || 'localhost',
      port: asPort(operands[1], CONTEXT),
      localHost: str(options['-myaddr'] ?? '') || undefined,
      localPort: asPort(options['-myport'] ?? 0, CONTEXT),
      timeout: networkTimeout(),
    };
    const channels = interp.service(Channels);
    const device = SocketDevice.connect(destination, '-async' in options, CONTEXT);
    return channels.add('sock', device, { read: true, write: true }).name;
  },
};
