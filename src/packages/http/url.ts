import { findEncoding } from '#tcl/encodings/index';
import { TclError } from '#tcl/errors';
import { asBytes } from '#tcl/values/bytes';

export interface Url {
  readonly scheme: string;

  /** An IPv6 address has no brackets here. */
  readonly host: string;
  readonly port: number | undefined;

  /** With the query, and without the fragment. */
  readonly path: string;
}

const URL_PARTS =
  /^(?:([a-z][a-z\d+.-]*):)?(?:\/\/(?:([^@/#?]+)@)?(?:([^/:#?[\]]+)|\[([^/\]]+)\])(?::(\d+))?)?([/?][^#]*)?(?:#.*)?$/is;

/** What RFC 3986 3.2.1 and 3.3 do not allow. Tcl lets any letter or digit through. */
const ILLEGAL_IN_USER = /[^-\p{L}\p{Nd}_.~!$&'()*+,;=:%]/u;
const ILLEGAL_IN_PATH = /[^-\p{L}\p{Nd}_.~!$&'()*+,;=:@/?%]/u;

/** `isStrict` or not, nothing passes that could end the request line. */
export function parseUrl(text: string, isStrict: boolean): Url {
  const parts = URL_PARTS.exec(text);
  if (!parts && !/^[a-z]*:?\/\//i.test(text)) throw new TclError(`Unsupported URL: ${text}`);
  const [, scheme = 'http', user = '', name, address, port, path = '/'] = parts ?? [];
  const host = name ?? address;
  if (host === undefined) throw new TclError(`Missing host part: ${text}`);
  if (Number(port) > 0xffff) throw new TclError(`Invalid port number: ${port}`);
  if (/[\0- \x7f]/.test(host)) throw new TclError('Illegal characters in URL host');
  if (isStrict) {
    checkCharacters(user, ILLEGAL_IN_USER, 'user');
    checkCharacters(path, ILLEGAL_IN_PATH, 'path');
  } else if (/[\0\r\n]/.test(path)) throw new TclError('Illegal characters in URL path');
  return { scheme, host, port: port === undefined ? undefined : Number(port), path: path.replace(/^\?/, '/?') };
}

function checkCharacters(part: string, illegal: RegExp, what: string): void {
  const badEscape = /%(?![\da-f]{2}).?.?/i.exec(part)?.[0];
  if (badEscape) throw new TclError(`Illegal encoding character usage "${badEscape}" in URL ${what}`);
  if (illegal.test(part)) throw new TclError(`Illegal characters in URL ${what}`);
}

/** `host:port`, or the host alone. */
export function authorityOf(host: string, port?: number): string {
  return (host.includes(':') ? `[${host}]` : host) + (port === undefined ? '' : `:${port}`);
}

/** Percent-encodes all but RFC 3986's unreserved characters. As in a form, a newline becomes CRLF. */
export function quote(text: string, encoding: string): string {
  const bytes = (encoding === '' ? asBytes(text, 'the text') : findEncoding(encoding).encode(text)).toString('latin1');
  const escapeByte = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return bytes.replaceAll('\n', '\r\n').replace(/[^\w.~-]/g, escapeByte);
}
