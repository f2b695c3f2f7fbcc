import type { CommandSpec } from '#tcl/declaration';
import { foldCase } from '#tcl/values/glob-match';
import { asIndex } from '#tcl/values/indices';
import { str, type Value } from '#tcl/values/value';
import { direct } from '../direct';

const NOT_ASCII = /[^\0-\x7f]/;

/** Greek letters with an iota subscript, whose one-character capitals JavaScript expands to two. */
const WITH_IOTA = /[\u1f80-\u1f87\u1f90-\u1f97\u1fa0-\u1fa7]/;
const LONE_WITH_IOTA = /[\u1fb3\u1fc3\u1ff3]/;

/** The digraphs, such as Dž, that have a title form apart from their capital. */
const DIGRAPH_TITLES = '\u01c5\u01c8\u01cb\u01f2';

/** Georgian has capitals, but does not start words with them. */
const GEORGIAN = /[\u10d0-\u10ff]/;

/** Tcl converts in place: one character for one, and never to one that takes more bytes. */
function eachCharacter(text: string, convert: (character: string) => string): string {
  return text.replace(/./gs, (character) => {
    const other = convert(character);
    return other.length === 1 && Buffer.byteLength(other) <= Buffer.byteLength(character) ? other : character;
  });
}

function capital(character: string): string {
  if (WITH_IOTA.test(character)) return String.fromCharCode(character.charCodeAt(0) + 8);
  return LONE_WITH_IOTA.test(character) ? String.fromCharCode(character.charCodeAt(0) + 9) : character.toUpperCase();
}

function toUpper(text: string): string {
  return NOT_ASCII.test(text) ? eachCharacter(text, capital) : text.toUpperCase();
}

function toLower(text: string): string {
  return NOT_ASCII.test(text) ? eachCharacter(text, foldCase) : text.toLowerCase();
}

function toTitle(text: string): string {
  const first = text.slice(0, 1);
  const digraph = [...DIGRAPH_TITLES].find((title) => title.toLowerCase() === first.toLowerCase());
  return (digraph ?? (GEORGIAN.test(first) ? first : toUpper(first))) + toLower(text.slice(1));
}

function converter(name: string, summary: string, convert: (text: string) => string): CommandSpec {
  function convertRange(value: Value, first?: Value, last?: Value): Value {
    const text = str(value);
    if (first === undefined) return convert(text);
    const start = Math.max(asIndex(first, text.length - 1), 0);
    const end = (last === undefined ? start : asIndex(last, text.length - 1)) + 1;
    return start < end ? text.slice(0, start) + convert(text.slice(start, end)) + text.slice(end) : value;
  }
  return { name, usage: 'string ?first? ?last?', summary, ...direct(convertRange) };
}

export const caseCommands: readonly CommandSpec[] = [
  converter('tolower', 'Converts to lower case.', toLower),
  converter('toupper', 'Converts to upper case.', toUpper),
  converter('totitle', 'Converts the first character to upper case, and the rest to lower.', toTitle),
];
