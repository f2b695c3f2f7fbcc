/** JSON as Python's `json.dumps` prints what `json.loads` has read. */

import { type Json, JsonNumber } from '../json/reader';

/** With an `indent`, each member and item has its own line, which starts with `margin`. */
export function dumps(json: Json, indent = '', margin = '\n'): string {
  if (typeof json === 'string') return quote(json);
  if (json instanceof JsonNumber) return number(json.text);
  if (json === null || typeof json === 'boolean') return String(json);
  const inner = margin + indent;
  const [open, close] = Array.isArray(json) ? '[]' : '{}';
  const parts = Array.isArray(json)
    ? json.map((item) => dumps(item, indent, inner))
    : Array.from(json, ([name, member]) => `${quote(name)}: ${dumps(member, indent, inner)}`);
  if (indent === '' || parts.length === 0) return open + parts.join(', ') + close;
  return open + inner + parts.join(`,${inner}`) + margin + close;
}

/** Everything beyond printable ASCII is escaped, each half of a surrogate pair by itself. */
function quote(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** An integer keeps all its digits. Any other number becomes a double, and is printed as `repr` does. */
function number(text: string): string {
  if (/^-?\d+$/.test(text)) return text === '-0' ? '0' : text;
  const value = Number(text);
  const size = Math.abs(value);
  if (size === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/(?<=e[+-])(?=\d$)/, '0');
  return Number.isInteger(value) ? `${value}.0` : `${value}`;
}
