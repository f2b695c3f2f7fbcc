/** The PEM text format (RFC 7468, with the headers of RFC 1421). */

import { PkiError } from '../errors';

/** What stands between the BEGIN and END lines, decoded. */
export interface PemContents {
  /** By upper-case name. */
  readonly headers: ReadonlyMap<string, string>;
  readonly data: Buffer;
}

/** A block as it was found. Its body is decoded only if it is wanted. */
export interface PemBlock {
  readonly label: string;
  readonly body: string;
}

const LINE_LENGTH = 64;
const BOUNDARY = /-----(BEGIN|END) ([ -~]{0,80}?)-----/g;

/** The escapes of JSON and of shells, perhaps escaped again. .NET escapes "+" by its number, and Gson "=". */
const ESCAPED_SPACE = /(?<!\\)\\+[nrt]/g;
const ESCAPED_CHARACTER = /(?<!\\)\\+(?:\/|u00([\da-fA-F]{2}))/g;

/** The headers of an encrypted block, which are known even where its lines have been run together. */
const ENCRYPTION_HEADER = /Proc-Type: ?4,ENCRYPTED|DEK-Info: ?(?:DES[\w-]{0,9},[\dA-F]{16}|[\w-]{1,20},[\dA-F]{32})/gi;

/** The blocks of a text, in order. Whatever stands around them is ignored (RFC 7468 2). */
export function* findPemBlocks(text: string): Generator<PemBlock> {
  let open: { label: string; bodyStart: number } | undefined;
  for (
    let boundary = boundaryFrom(text, 0);
    boundary;
    boundary = boundaryFrom(text, boundary.index + boundary[0].length)
  ) {
    const [line, side, label] = boundary;
    if (side === 'BEGIN') {
      if (open) throw unfinished(open.label);
      open = { label, bodyStart: boundary.index + line.length };
    } else if (open) {
      if (label !== open.label) {
        throw new PkiError('PEM MALFORMED', `BEGIN and END types do not match (${open.label} and ${label})`);
      }
      yield { label, body: text.slice(open.bodyStart, boundary.index) };
      open = undefined;
    }
  }
  if (open) throw unfinished(open.label);
}

/** `matchAll` would copy the pattern for each text. */
function boundaryFrom(text: string, start: number): RegExpExecArray | null {
  BOUNDARY.lastIndex = start;
  return BOUNDARY.exec(text);
}

/** As `findPemBlocks`, but the remains of a block that has lost its BEGIN line are not taken for a comment. */
export function findAllPemBlocks(text: string): PemBlock[] {
  const blocks = [...findPemBlocks(text)];
  if (text.match(/-----(?:BEGIN|END) /g)?.length !== 2 * blocks.length) throw damagedBeginLine();
  return blocks;
}

export function damagedBeginLine(): PkiError {
  return new PkiError('PEM MALFORMED', 'the PEM text is truncated or damaged in a BEGIN line');
}

/** What stands before, between and after the blocks of a text. */
export function textOutsideBlocks(text: string): string[] {
  // Each boundary adds its two captures, so a block and the text before it make six pieces.
  return text.split(BOUNDARY).filter((_, index) => index % 6 === 0);
}

function unfinished(label: string): PkiError {
  return new PkiError('PEM MALFORMED', `the PEM text is truncated: it has no "${endLine(label)}" line`);
}

export function unescapeBase64(text: string): string {
  if (!text.includes('\\')) return text;
  return text
    .replace(ESCAPED_SPACE, '\n')
    .replace(ESCAPED_CHARACTER, (_, code?: string) => (code ? String.fromCharCode(Number.parseInt(code, 16)) : '/'));
}

export function decodePemBody(body: string): PemContents {
  const headers = new Map<string, string>();
  let base64 = '';
  const text = unescapeBase64(body);
  const lines = text.includes(':') ? text.replace(ENCRYPTION_HEADER, '\n$&\n').split(/[\r\n]+/) : [text];
  for (const line of lines) {
    const colon = line.indexOf(':');
    if (colon < 0) base64 += line;
    else headers.set(line.slice(0, colon).trim().toUpperCase(), line.slice(colon + 1).trim());
  }
  if (/[^A-Za-z0-9+/=\s]/.test(base64)) {
    throw new PkiError('PEM MALFORMED', 'the PEM text is damaged: it has characters that are not base64');
  }
  // Node's decoder would take a wide space, such as a web page leaves, for the letter in its low byte.
  return { headers, data: Buffer.from(/[^\0-\xff]/.test(base64) ? base64.replace(/\s/g, '') : base64, 'base64') };
}

/** The text to go between the BEGIN and END lines, ending in a newline. */
export function encodePemBody(data: Buffer, headerLines: readonly string[] = []): string {
  const lines = headerLines.length > 0 ? [...headerLines, ''] : [];
  const base64 = data.toString('base64');
  for (let start = 0; start < base64.length; start += LINE_LENGTH) lines.push(base64.slice(start, start + LINE_LENGTH));
  return `${lines.join('\n')}\n`;
}

export function beginLine(label: string): string {
  return `-----BEGIN ${label}-----`;
}

export function endLine(label: string): string {
  return `-----END ${label}-----`;
}

export function formatPemBlock({ label, body }: PemBlock): string {
  return `${beginLine(label)}\n${body}${endLine(label)}\n`;
}
