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
const BOUNDARY = /-----(BEGIN|END) ([^\r\n]{0,80}?)-----/g;

/** The blocks of a text, in order. Whatever stands around them is ignored (RFC 7468 2). */
export function* findPemBlocks(text: string): Generator<PemBlock> {
  let open: { label: string; bodyStart: number } | undefined;
  for (const boundary of text.matchAll(BOUNDARY)) {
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

function unfinished(label: string): PkiError {
  return new PkiError('PEM MALFORMED', `the PEM text is truncated: it has no "${endLine(label)}" line`);
}

export function decodePemBody(body: string): PemContents {
  const headers = new Map<string, string>();
  let base64 = '';
  for (const line of body.split(/[\r\n]+/)) {
    const colon = line.indexOf(':');
    if (colon < 0) base64 += line;
    else headers.set(line.slice(0, colon).trim().toUpperCase(), line.slice(colon + 1).trim());
  }
  if (/[^A-Za-z0-9+/=\s]/.test(base64)) {
    throw new PkiError('PEM MALFORMED', 'the PEM text is damaged: it has characters that are not base64');
  }
  return { headers, data: Buffer.from(base64, 'base64') };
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
