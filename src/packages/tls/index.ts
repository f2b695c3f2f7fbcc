import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError, unsupported, WrongArgs, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { TransformDevice } from '#tcl/io/scripted/transform-device';
import { dict } from '#tcl/values/dict';
import { list } from '#tcl/values/list';
import { flag, str, type Value } from '#tcl/values/value';
import { withTclErrors } from '../pki/errors';
import { DEFAULTS_VARIABLE, openTlsSocket, startTls } from './connect';
import { acceptTls, openTlsServer } from './listen';
import { Options, TLS_OPTION_NAMES, TLS_OPTIONS } from './options';
import { SecureDevice } from './secure-device';
import { statusFields } from './status';

function secureDeviceOf(id: Value, interp: Interp): SecureDevice {
  let { device } = interp.service(Channels).get(id);
  while (device instanceof TransformDevice) device = device.below;
  if (device instanceof SecureDevice) return device;
  throw new TclError(`bad channel "${str(id)}": not a TLS channel`);
}

function describe({ session, settings }: SecureDevice, isLocal: boolean): Value {
  if (session === undefined) return dict({ sbits: 0, version: settings.context.maxVersion });
  const { cipher, version } = session;
  const sbits = /CHACHA20/.test(cipher) ? 256 : Number(/(?:AES|ARIA|CAMELLIA)_?(\d+)/.exec(cipher)?.[1] ?? 0);
  return dict({ ...statusFields(isLocal ? session.local : session.chain[0]), sbits, cipher, version });
}

const connectedExample = (script: string): string =>
  `# Needs a server.\nset so [tls::socket www.example.com 443]\n${script}\nclose $so`;

const commands: readonly CommandSpec[] = [
  {
    name: '::tls::socket',
    usage: '?options? host port',
    arity: [0, Infinity],
    summary: 'Connects to a server over TLS or, with -server, listens for clients; it verifies only with -require 1.',
    options: {
      '-async': 'As for socket.',
      '-myaddr addr': 'As for socket.',
      '-myport port': 'As for socket.',
      '-server command': 'As for socket; give no host. It needs -certfile or -cert.',
      ...TLS_OPTIONS,
    },
    example: connectedExample('tls::handshake $so'),
    run(args, interp) {
      if (args.some((word) => str(word) === '-server')) return openTlsServer(args, interp).name;
      if (args.length < 2) throw wrongArgs('tls::socket ?options? host port');
      const [host, port] = args.slice(-2);
      return openTlsSocket(host, port, args.slice(0, -2), interp).name;
    },
  },
  {
    name: '::tls::import',
    usage: 'channel ?options?',
    arity: [1, Infinity],
    summary: 'Starts TLS on a connected socket, as after STARTTLS.',
    options: { '-server boolean': 'Answers the handshake as the server.', ...TLS_OPTIONS },
    example: '# Needs a server.\nset so [socket www.example.com 443]\ntls::import $so\ntls::handshake $so\nclose $so',
    run([id, ...words], interp) {
      const channel = interp.service(Channels).get(id);
      const options = new Options().read(words, [...TLS_OPTION_NAMES, '-server']);
      if (options.isOn('-server')) acceptTls(channel, options, interp);
      else startTls(channel, options, interp, options.text('-servername'));
      return channel.name;
    },
  },
  {
    name: '::tls::handshake',
    usage: 'channel',
    summary: 'Completes the handshake and gives 1, or gives 0 if the channel does not block and it is under way.',
    example: connectedExample('tls::handshake $so'),
    run([id], interp) {
      const channels = interp.service(Channels);
      return flag(secureDeviceOf(id, interp).handshake(channels.get(id).isBlocking));
    },
  },
  {
    name: '::tls::status',
    usage: '?-local? channel',
    summary: "Gives a dict of the peer's certificate, the cipher and the version, once the handshake is over.",
    options: { '-local': "Describes this side's certificate instead." },
    example: connectedExample('tls::handshake $so\nputs [dict get [tls::status $so] subject]'),
    run(args, interp) {
      if (args.length === 2 && str(args[0]) !== '-local') throw new WrongArgs(['tls::status', this.usage]);
      return describe(secureDeviceOf(args[args.length - 1], interp), args.length === 2);
    },
  },
  {
    name: '::tls::init',
    usage: '?options?',
    arity: [0, Infinity],
    summary: 'Replaces the default options of tls::socket, and of HTTPS where it is not registered.',
    options: TLS_OPTIONS,
    example: 'tls::init -require 1 -tls1 0 -tls1.1 0',
    run(args, interp) {
      new Options().read(args, ['-myaddr', ...TLS_OPTION_NAMES]);
      return interp.setVar(DEFAULTS_VARIABLE, list(args));
    },
  },
  {
    name: '::tls::version',
    usage: '',
    summary: "Names the TLS library, which is Node's.",
    example: 'tls::version',
    run: () => `OpenSSL ${process.versions.openssl}`,
  },
  {
    name: '::tls::callback',
    usage: 'option ?arg ...?',
    summary: 'The -command callback that overrules nothing.',
    hidden: true,
    run: ([event, _channel, _depth, _certificate, isValid = '']) => (event === 'verify' ? isValid : ''),
  },
  {
    name: '::tls::unimport',
    usage: 'channel',
    summary: 'Not supported: leaving TLS.',
    hidden: true,
    run([id], interp) {
      secureDeviceOf(id, interp);
      throw unsupported('tls::unimport', 'close the channel, and open a plain one');
    },
  },
];

export const tls: NativePackage = { commands: commands.map(withTclErrors) };
