/** The national character sets that ISO 2022 switches between, each also an encoding of its own. */

import { readTable, tableOf } from './code-pages';
import { asBuffer, type Encoding } from './encoding';

export interface CharacterSet {
  /** The bytes to a character. */
  readonly width: 1 | 2;
  readonly characters: ReadonlyMap<number, string>;
  readonly codes: ReadonlyMap<string, number>;

  /** The code that stands for a character that the set lacks. */
  readonly substitute: number;
}

function characterSet(width: 1 | 2, substitute: number, entries: readonly [number, string][]): CharacterSet {
  const codes = new Map(entries.map(([code, character]): [string, number] => [character, code]).reverse());
  return { width, characters: new Map(entries), codes, substitute };
}

/** EUC writes a set of 94 rows of 94 characters with the top bit of both bytes set. */
function fromEuc(
  table: Map<number, string> | undefined,
  substitute: number,
  hasRow: (row: number) => boolean,
): CharacterSet {
  const entries = [...(table ?? [])].filter(
    ([code]) => code > 0xa100 && (code & 0xff) > 0xa0 && hasRow((code >> 8) - 0xa0),
  );
  return characterSet(
    2,
    substitute,
    entries.map(([code, character]) => [code & 0x7f7f, character]),
  );
}

function run(firstCode: number, firstCharacter: number, length: number): [number, string][] {
  return Array.from({ length }, (_, index) => [firstCode + index, String.fromCharCode(firstCharacter + index)]);
}

/** Node's tables have vendors' additions in rows that the standards leave empty. */
const BUILDERS = {
  ascii: () => characterSet(1, 0x3f, run(0, 0, 0x80)),
  'iso8859-1': () => characterSet(1, 0x3f, run(0, 0, 0x100)),
  jis0201: () =>
    characterSet(1, 0x3f, [...run(0, 0, 0x7e), [0x7e, '\u203e'], ...run(0x7f, 0x7f, 0x21), ...run(0xa1, 0xff61, 63)]),
  jis0208: () => fromEuc(tableOf('euc-jp'), 0x2129, (row) => row !== 13 && row <= 84),
  jis0212: () => fromEuc(readTable('jis0212', 'euc-jp', [0x8f]), 0x2244, (row) => row <= 77),
  'gb2312-raw': () => fromEuc(tableOf('euc-cn'), 0x233f, (row) => row <= 87),
  ksc5601: () => fromEuc(tableOf('euc-kr'), 0x233f, () => true),
};

export type SetName = keyof typeof BUILDERS;
export const SET_NAMES = Object.keys(BUILDERS) as SetName[];

const built: Partial<Record<SetName, CharacterSet>> = {};

export function findSet(name: SetName): CharacterSet {
  built[name] ??= BUILDERS[name]();
  return built[name];
}

/** The bytes of one character, as a string. */
export function encodeIn({ width, codes, substitute }: CharacterSet, character: string): string {
  const code = codes.get(character) ?? substitute;
  return width === 1 ? String.fromCharCode(code) : String.fromCharCode(code >> 8, code & 0xff);
}

/** A code that is not in the set stands for its last byte, and half a code for nothing. */
export function decodeIn({ width, characters }: CharacterSet, bytes: string): string {
  return bytes.replace(width === 1 ? /./gs : /..?/gs, (unit) => {
    if (unit.length < width) return '';
    const code = width === 1 ? unit.charCodeAt(0) : (unit.charCodeAt(0) << 8) | unit.charCodeAt(1);
    return characters.get(code) ?? unit[width - 1];
  });
}

export function setEncoding(name: SetName): Encoding {
  const set = findSet(name);
  return {
    name,
    encode: (text) =>
      Buffer.from(
        text.replace(/./gs, (character) => encodeIn(set, character)),
        'latin1',
      ),
    decode: (bytes) => decodeIn(set, asBuffer(bytes).toString('latin1')),
    wholeLength: (bytes) => bytes.length - (bytes.length % set.width),
  };
}
