import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { toList } from '#tcl/values/list';
import { asBoolean, asInt, parseBooleanWord, toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { optionNames } from '../common/option-names';

export const GETURL_OPTIONS: Readonly<Record<string, string>> = {
  '-binary boolean': 'Keeps the body as bytes, whatever its type.',
  '-blocksize size': 'The most bytes read between calls of -progress.',
  '-channel name': 'Writes the body to this channel.',
  '-command callback': 'Returns at once, and calls this with the token at the end.',
  '-handler callback': 'Reads the body itself, when called with the socket and the token.',
  '-headers list': 'Names and values of further headers. A line break in one is refused.',
  '-keepalive boolean': 'Keeps the connection for the next request to the same server.',
  '-method type': 'The method, in place of GET, POST or HEAD.',
  '-myaddr address': 'The local address to connect from.',
  '-progress callback': 'Is called with the token, the size of the body and the bytes so far.',
  '-protocol version': '1.0, or by default 1.1.',
  '-query bytes': 'The body of the request, which makes it a POST.',
  '-queryblocksize size': 'The most bytes sent between calls of -queryprogress.',
  '-querychannel name': 'Takes the body of the request from this channel.',
  '-queryprogress callback': 'As -progress, for the request.',
  '-strict boolean': 'Whether the URL must follow RFC 3986, as by default.',
  '-timeout milliseconds': 'Ends the request with the status "timeout" after this long; 0 waits for ever.',
  '-type mimetype': 'The Content-Type of the request.',
  '-validate boolean': 'Makes a HEAD request.',
};

const NAMES = optionNames(GETURL_OPTIONS);

const KINDS: readonly (readonly [RegExp, string, (value: Value) => boolean])[] = [
  [
    /^-(?:binary|keepalive|strict|validate)$/,
    'boolean',
    (value) => (parseBooleanWord(str(value)) ?? toNumber(value)) !== undefined,
  ],
  [/^-(?:timeout|\w*blocksize)$/, 'integer', (value) => typeof toNumber(value) === 'number'],
  [/^-headers$/, 'list', (value) => toList(value) !== undefined],
];

/** The options of one `geturl`, with their defaults. */
export class Options extends Map<string, Value> {
  /** Whether the script chose a time limit, even that of none. */
  readonly hasTimeout: boolean;

  constructor(words: readonly Value[], interp: Interp) {
    super();
    for (let index = 0; index < words.length; index += 2) this.add(str(words[index]), words[index + 1] ?? '');
    if (this.has('-query') && this.has('-querychannel')) {
      throw new TclError("Can't combine -query and -querychannel options!");
    }
    this.hasTimeout = this.has('-timeout');
    for (const [name, value] of Object.entries(defaultsFor(interp))) if (!this.has(name)) this.set(name, value);
    // A handler reads the socket itself, so the body must come in no chunks.
    if (this.has('-handler')) this.set('-protocol', '1.0');
  }

  /** Empty if the option is not there. */
  text(name: string): string {
    return str(this.get(name) ?? '');
  }

  isOn(name: string): boolean {
    return asBoolean(this.text(name));
  }

  count(name: string): number {
    return asInt(this.text(name));
  }

  private add(name: string, value: Value): void {
    if (!NAMES.includes(name)) throw new TclError(`Unknown option ${name}, can be: ${NAMES.join(', ')}`);
    const [, kind, fits] = KINDS.find(([pattern]) => pattern.test(name)) ?? [];
    if (fits && !fits(value)) throw new TclError(`Bad value for ${name} (${str(value)}), must be ${kind}`);
    if (name === '-headers' && (toList(value)?.length ?? 0) % 2 !== 0) {
      throw new TclError(`Bad value for ${name} (${str(value)}), number of list elements must be even`);
    }
    this.set(name, value);
  }
}

function defaultsFor(interp: Interp): Record<string, Value> {
  return {
    '-binary': 'false',
    '-blocksize': 8192,
    '-headers': '',
    '-keepalive': interp.getVar('::http::defaultKeepalive'),
    '-protocol': '1.1',
    '-queryblocksize': 8192,
    '-queryprogress': '',
    '-strict': interp.getVar('::http::strict'),
    '-timeout': 0,
    '-type': 'application/x-www-form-urlencoded',
    '-validate': 0,
  };
}
