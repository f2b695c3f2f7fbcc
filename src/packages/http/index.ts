import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { list } from '#tcl/values/list';
import { compactForm, str, type Value } from '#tcl/values/value';
import { exportCommands } from '../common/exports';
import { GETURL_OPTIONS } from './options';
import { Requests } from './requests';
import { CONFIG_OPTIONS, configure, protocolVariable, setDefaults, setting } from './settings';
import { quote } from './url';

const DEFAULT_PROXY_PORT = 8080;

function requestExample(script: string, options = ''): string {
  return `# Needs a server.\nset token [http::geturl https://www.example.com/${options}]\n${script}\nhttp::cleanup $token`;
}

function elementOf(token: Value, element: string, interp: Interp): Value {
  const value = interp.peekVar(`${str(token)}(${element})`);
  if (value !== undefined) return value;
  const error = new TclError(`can't read "state(${element})": no such variable`, ['TCL', 'LOOKUP', 'VARNAME']);
  throw error.addContext('the token must come from http::geturl, and not have been cleaned up');
}

function ofToken(name: string, summary: string, result: (token: Value, interp: Interp) => Value): CommandSpec {
  const example = requestExample(`puts [http::${name} $token]`);
  return { name: `::http::${name}`, usage: 'token', summary, example, run: ([token], interp) => result(token, interp) };
}

function element(name: string): (token: Value, interp: Interp) => Value {
  return (token, interp) => elementOf(token, name, interp);
}

function statusOf(token: Value, interp: Interp): Value {
  return interp.peekVar(`${str(token)}(status)`) ?? 'error';
}

function quoteValue(value: Value, interp: Interp): string {
  return quote(str(value), str(setting('-urlencoding', interp)));
}

const requestCommands: readonly CommandSpec[] = [
  {
    name: '::http::geturl',
    usage: 'url ?arg ...?',
    summary: 'Makes an HTTP or HTTPS request, and gives a token: the name of an array that holds the response.',
    options: GETURL_OPTIONS,
    example: requestExample('puts [http::data $token]', ' -timeout 10000'),
    run: ([url, ...options], interp) => interp.service(Requests).start(str(url), options),
  },
  ofToken('data', 'Gives the body of the response.', element('body')),
  ofToken('code', 'Gives the status line of the response.', element('http')),
  ofToken('ncode', 'Gives the status code of the response, such as 200.', (token, interp) => {
    const line = str(elementOf(token, 'http', interp));
    return compactForm(/\d{3}/.exec(line)?.[0] ?? line);
  }),
  ofToken('meta', 'Lists the names and values of the headers of the response.', element('meta')),
  ofToken('size', 'Gives the number of bytes of the body that have come.', element('currentsize')),
  ofToken('status', 'Tells how a request ended: ok, eof, timeout, reset or error.', statusOf),
  ofToken(
    'error',
    'Lists the message, errorInfo and errorCode of a request that failed in the background.',
    (token, interp) => interp.peekVar(`${str(token)}(error)`) ?? '',
  ),
  ofToken('wait', 'Serves events until a request ends, and gives its status.', (token, interp) => {
    interp.service(Requests).wait(str(token));
    return statusOf(token, interp);
  }),
  {
    ...ofToken('cleanup', 'Frees a token, and drops its request if that is under way.', (token, interp) => {
      interp.service(Requests).cleanup(str(token));
      return '';
    }),
    example: requestExample('puts [http::ncode $token]'),
  },
  {
    name: '::http::reset',
    usage: 'token ?why?',
    summary: 'Ends a request with the status "reset", or another, and calls its -command.',
    example: requestExample('http::reset $token', ' -command puts'),
    run([token, why = 'reset'], interp) {
      interp.service(Requests).reset(str(token), str(why));
      return '';
    },
  },
];

const settingCommands: readonly CommandSpec[] = [
  {
    name: '::http::config',
    usage: '?arg ...?',
    summary: 'Gives or sets the options that all requests share.',
    options: CONFIG_OPTIONS,
    example: 'http::config -useragent renew/1.0\nhttp::config -useragent',
    run: configure,
  },
  {
    name: '::http::register',
    usage: 'proto port command',
    summary: 'Sets the default port of a URL scheme, and the command that connects for it as socket does.',
    example: 'package require tls\nhttp::register https 443 {tls::socket -require 1 -cafile ca.pem}',
    run: ([scheme, port, command], interp) => interp.setVar(protocolVariable(str(scheme)), list([port, command])),
  },
  {
    name: '::http::unregister',
    usage: 'proto',
    summary: 'Undoes http::register, and lists the port and command that it had set.',
    example: 'http::register gopher 70 socket\nhttp::unregister gopher',
    run([scheme], interp) {
      const variable = protocolVariable(str(scheme));
      const registered = interp.peekVar(variable);
      if (registered === undefined) throw new TclError(`unsupported url type "${str(scheme)}"`);
      interp.unsetVar(variable);
      return registered;
    },
  },
  {
    name: '::http::ProxyRequired',
    usage: 'host',
    summary: 'The default -proxyfilter.',
    hidden: true,
    run(_, interp) {
      const [host, port] = [setting('-proxyhost', interp), setting('-proxyport', interp)];
      return str(host) === '' ? '' : list([host, str(port) || DEFAULT_PROXY_PORT]);
    },
  },
];

const quoteCommand: CommandSpec = {
  name: '::http::quoteString',
  usage: 'string',
  summary: 'Percent-encodes text for a URL or a form.',
  example: 'http::quoteString "CN=a b"',
  run: ([text], interp) => quoteValue(text, interp),
};

const formatCommand: CommandSpec = {
  name: '::http::formatQuery',
  usage: '?arg ...?',
  summary: 'Encodes keys and values as a form, for -query or a URL.',
  example: 'http::formatQuery grant_type client_credentials scope "read write"',
  run(args, interp) {
    if (args.length % 2 !== 0) {
      throw new TclError('Incorrect number of arguments, must be an even number.', ['HTTP', 'BADARGCNT', list(args)]);
    }
    return args.map((word, index) => (index % 2 ? '=' : index > 0 ? '&' : '') + quoteValue(word, interp)).join('');
  },
};

export const http: NativePackage = {
  commands: [
    ...requestCommands,
    ...settingCommands,
    formatCommand,
    quoteCommand,
    { ...quoteCommand, name: '::http::mapReply', hidden: true },
  ],
  setup(interp) {
    setDefaults(interp);
    exportCommands(interp, '::http', 'geturl config reset wait formatQuery quoteString register unregister');
  },
};
