/** Reads the format string of `format`. */

import { TclError } from '#tcl/errors';
import { TextCache } from '#tcl/values/text-cache';

export interface Field {
  /** The plain text before the `%`. */
  readonly before: string;

  /** The n of `%n$`. */
  readonly position: number | undefined;
  readonly isLeft: boolean;
  readonly isAlternate: boolean;
  readonly padsWithZeros: boolean;

  /** What a number that is not negative starts with. */
  readonly plusSign: string;
  readonly width: number | '*';
  readonly precision: number | '*' | undefined;
  readonly size: string;

  /** Empty if the format string ends too soon. */
  readonly type: string;
}

export interface Template {
  readonly fields: readonly Field[];
  readonly after: string;
}

const FIELD = /%(?:%|(?:(\d+)\$)?([-#0 +]*)(\*|\d*)(\.)?(\*|\d*)(h|ll?|)(.?))/gsu;
const templates = new TextCache<Template>(1 << 17);

export function templateOf(text: string): Template {
  return templates.get(text) ?? templates.set(text, parseTemplate(text));
}

function parseTemplate(text: string): Template {
  const fields: Field[] = [];
  let before = '';
  let done = 0;
  for (const match of text.matchAll(FIELD)) {
    const [whole, position, flags, width, point, precision, size, type] = match;
    before += text.slice(done, match.index);
    done = match.index + whole.length;
    if (whole === '%%') {
      before += '%';
      continue;
    }
    fields.push({
      before,
      position: position === undefined ? undefined : Number(position),
      isLeft: flags.includes('-'),
      isAlternate: flags.includes('#'),
      padsWithZeros: flags.includes('0'),
      plusSign: ['+', ' '].find((sign) => flags.includes(sign)) ?? '',
      width: width === '*' ? width : Number(width),
      precision: precision === '*' ? precision : point ? Number(precision) : undefined,
      size,
      type,
    });
    before = '';
  }
  return { fields, after: before + text.slice(done) };
}

export function formatError(message: string, code: string): TclError {
  return new TclError(message, ['TCL', 'FORMAT', code]);
}

export function mixedSpecifiers(): TclError {
  return formatError('cannot mix "%" and "%n$" conversion specifiers', 'MIXEDSPECTYPES');
}

export function positionOutOfRange(): TclError {
  return formatError('"%n$" argument index out of range', 'INDEXRANGE');
}
