import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import type { Channel } from '#tcl/io/channel';
import { Channels } from '#tcl/io/channels';
import { Background } from '#tcl/io/events/background';
import { OK } from '#tcl/runtime/return-codes';
import { concat } from '#tcl/values/concat';
import { formatList, list, listItems } from '#tcl/values/list';
import { asInt } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { defaultOptions, openTlsSocket, UrlInProgress } from '../tls/connect';
import { protocolVariable, setting } from './settings';
import type { Url } from './url';

const HTTPS_PORT = 443;
const BUFFER_SIZE = 1 << 16;

/** The connections that `-keepalive` has kept, by their routes' keys. */
class IdleConnections {
  readonly channels = new Map<string, Channel>();
}

/** The way to the server of a URL. */
export class Route {
  readonly defaultPort: number;
  readonly isProxied: boolean;

  /** The command that `http::register` gave; none for the built-in HTTPS. */
  private readonly command: Value | undefined;
  private readonly args: readonly Value[];

  /** All that decides how a connection is made, so that one is never reused under other rules. */
  private readonly key: string;

  constructor(
    { scheme, host, port }: Url,
    localAddress: string,
    private readonly interp: Interp,
  ) {
    const [defaultPort = HTTPS_PORT, command] = listItems(interp.peekVar(protocolVariable(scheme)) ?? '');
    if (command === undefined && scheme.toLowerCase() !== 'https')
      throw new TclError(`Unsupported URL type "${scheme}"`);
    const proxy = findProxy(host, interp);
    this.defaultPort = asInt(defaultPort);
    this.isProxied = proxy !== undefined;
    this.command = command;
    this.args = [
      '-async',
      ...(localAddress ? ['-myaddr', localAddress] : []),
      ...(proxy ?? [host, port ?? defaultPort]),
    ];
    this.key = formatList([command ?? '', host, ...this.args, ...[...defaultOptions(interp)].flat()]);
  }

  /** Starts to connect. */
  open(): Channel {
    const channel = this.connect();
    channel.makeBinary();
    channel.bufferSize = BUFFER_SIZE;
    channel.device.setBlocking?.(false);
    channel.isBlocking = false;
    return channel;
  }

  /** A kept connection that still looks sound. */
  reuse(): Channel | undefined {
    const { channels } = this.interp.service(IdleConnections);
    const channel = channels.get(this.key);
    channels.delete(this.key);
    if (channel === undefined || !this.interp.service(Channels).isOpen(channel)) return undefined;
    if (!channel.isReady('read')) return channel;
    this.interp.service(Channels).discard(channel);
    return undefined;
  }

  keep(channel: Channel): void {
    const { channels } = this.interp.service(IdleConnections);
    const older = channels.get(this.key);
    if (older) this.interp.service(Channels).discard(older);
    channels.set(this.key, channel);
  }

  private connect(): Channel {
    const { interp, command, args } = this;
    const url = interp.service(UrlInProgress);
    url.isOpening = true;
    try {
      if (command !== undefined) {
        return interp.service(Channels).get(interp.eval(concat([command, list(args)]), interp.globalFrame));
      }
      const [host, port] = args.slice(-2);
      return openTlsSocket(host, port, [...args.slice(0, -2), '-require', 1], interp);
    } finally {
      url.isOpening = false;
    }
  }
}

/** As in Tcl, a filter that fails means no proxy. */
function findProxy(host: string, interp: Interp): readonly Value[] | undefined {
  const { code, value } = interp.service(Background).call([...listItems(setting('-proxyfilter', interp)), host]);
  const proxy = code === OK ? listItems(value) : [];
  return str(proxy[0] ?? '') === '' ? undefined : proxy.slice(0, 2);
}
