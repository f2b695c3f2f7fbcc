/** Settings live in the same variables as in Tcl's http package, since scripts read and set them. */

import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { list } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { optionNames } from '../common/option-names';

export const CONFIG_OPTIONS: Readonly<Record<string, string>> = {
  '-accept mimetypes': 'The Accept header.',
  '-pipeline boolean': 'Ignored: requests are never pipelined.',
  '-postfresh boolean': 'Whether a POST always gets a new connection.',
  '-proxyfilter command': 'Is called with a host, and gives the host and port of its proxy, or nothing.',
  '-proxyhost hostname': 'The proxy for plain HTTP.',
  '-proxyport number': "The proxy's port.",
  '-repost boolean': 'Whether a POST is sent again if a kept connection turns out to be closed.',
  '-urlencoding encoding': 'The encoding for formatQuery and quoteString: utf-8 by default.',
  '-useragent string': 'The User-Agent header.',
  '-zip boolean': 'Whether to ask for compression.',
};

const NAMES = optionNames(CONFIG_OPTIONS);

export function setDefaults(interp: Interp): void {
  const read = (name: string): string => str(interp.peekVar(name) ?? '');
  const system = `Unix; U; ${read('::tcl_platform(os)')} ${read('::tcl_platform(osVersion)')}`;
  const version = str(interp.invoke(['::package', 'provide', 'http']));
  const agent = `Mozilla/5.0 (${system}) http/${version} Tcl/${read('::tcl_patchLevel')}`;
  configure(['-accept', '*/*', '-pipeline', 1, '-postfresh', 0, '-repost', 0, '-zip', 1, '-useragent', agent], interp);
  configure(
    ['-proxyfilter', 'http::ProxyRequired', '-proxyhost', '', '-proxyport', '', '-urlencoding', 'utf-8'],
    interp,
  );
  interp.setVar(protocolVariable('http'), list([80, '::socket']));
  interp.setVar('::http::defaultCharset', 'iso8859-1');
  interp.setVar('::http::defaultKeepalive', 0);
  interp.setVar('::http::strict', 1);
}

export function setting(name: string, interp: Interp): Value {
  return interp.getVar(settingVariable(name));
}

export function configure(words: readonly Value[], interp: Interp): Value {
  if (words.length === 0) return list(NAMES.flatMap((name) => [name, setting(name, interp)]));
  if (words.length === 1) return setting(str(words[0]), interp);
  for (let index = 0; index < words.length; index += 2) {
    interp.setVar(settingVariable(str(words[index])), words[index + 1] ?? '');
  }
  return '';
}

function settingVariable(name: string): string {
  if (!NAMES.includes(name)) throw new TclError(`Unknown option ${name}, must be: ${NAMES.join(', ')}`);
  return `::http::http(${name})`;
}

/** It holds the default port and the command that connects. */
export function protocolVariable(scheme: string): string {
  return `::http::urlTypes(${scheme.toLowerCase()})`;
}
