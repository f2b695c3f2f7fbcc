import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { asPort } from '#tcl/io/sockets/ports';
import { SocketDevice } from '#tcl/io/sockets/socket-device';
import { networkTimeout } from '#tcl/io/sockets/timeout';
import { choose } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';

const USAGE = '?-myaddr addr? ?-myport myport? ?-async? host port';
const BOTH_USAGES = `socket ${USAGE}" or "socket -server command ?-myaddr addr? port`;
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

function listen(script: Value, options: Options, operands: readonly Value[], interp: Interp): string {
  if ('-async' in options) throw new TclError('cannot set -async option for server sockets');
  if (asPort(options['-myport'] ?? 0, CONTEXT) !== 0) throw new TclError('option -myport is not valid for servers');
  if (operands.length !== 1) throw wrongArgs(BOTH_USAGES);
  const place = { host: str(options['-myaddr'] ?? '') || undefined, port: asPort(operands[0], CONTEXT) };
  const { openServer }: typeof import('#tcl/io/sockets/server') = require('#tcl/io/sockets/server');
  return openServer(interp, place, script).name;
}

export const socketCommand: CommandSpec = {
  name: 'socket',
  usage: USAGE,
  arity: [0, Infinity],
  summary: 'Connects to a server over TCP or, with -server, listens for clients; gives the channel.',
  options: {
    '-async': 'Returns before the connection is made; the channel becomes writable once it is made or has failed.',
    '-myaddr addr': 'The local address to connect from, or to listen on; by default a server listens on all.',
    '-myport myport': 'The local port to connect from.',
    '-server command':
      'Listens on port (0 for any; give no host), and calls command with the channel, address and port of each client.',
  },
  run(args, interp) {
    const [options, operands] = readOptions(args);
    if (options['-server'] !== undefined) return listen(options['-server'], options, operands, interp);
    if (operands.length !== 2) throw wrongArgs(BOTH_USAGES);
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
