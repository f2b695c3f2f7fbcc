/** Encodings of one or two bytes a character. Most tables are taken from Node's `TextDecoder`. */

import type { Encoding } from './encoding';
import { HIGH_BYTES } from './high-bytes';

const numbered = (name: string, label: string, numbers: number[]): [string, string][] =>
  numbers.map((number) => [name + number, label + number]);

/** Tcl's name for each, and the WHATWG label. */
const LABELS: ReadonlyMap<string, string> = new Map([
  ...numbered('cp', 'windows-', [874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258]),
  ...numbered('iso8859-', 'iso-8859-', [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15]),
  ['tis-620', 'iso-8859-11'],
  ['cp866', 'ibm866'],
  ['koi8-r', 'koi8-r'],
  ['koi8-u', 'koi8-u'],
  ['macRoman', 'macintosh'],
  ['macCyrillic', 'x-mac-cyrillic'],
  ['shiftjis', 'shift_jis'],
  ['cp932', 'shift_jis'],
  ['euc-jp', 'euc-jp'],
  ['euc-kr', 'euc-kr'],
  ['euc-cn', 'gbk'],
  ['gb2312', 'gbk'],
  ['cp936', 'gbk'],
  ['big5', 'big5'],
  ['cp950', 'big5'],
]);

export const CODE_PAGES: readonly string[] = [...LABELS.keys(), ...HIGH_BYTES.keys()];

const TWO_BYTE_LABELS = ['shift_jis', 'euc-jp', 'euc-kr', 'gbk', 'big5'];

const JIS = { '～': '〜', '∥': '‖', '－': '−', '￠': '¢', '￡': '£', '￢': '¬' };
const GB = { '·': '・', '—': '―', '‖': '∥' };

/** Where Node gives Microsoft's choice of character for a code, and tclsh that of the national standard. */
const RESPELLINGS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  shiftjis: JIS,
  'euc-jp': JIS,
  'euc-cn': GB,
  gb2312: GB,
};

/** The character of each code above ASCII, where two bytes make one big-endian code. */
export function readTable(name: string, label: string, prefix: readonly number[] = []): Map<number, string> {
  const decoder = new TextDecoder(label);
  const table = new Map<number, string>();
  const respellings = RESPELLINGS[name] ?? {};
  const learn = (code: number): void => {
    const bytes = code > 0xff ? Uint8Array.of(...prefix, code >> 8, code) : Uint8Array.of(code);
    // Streaming keeps Node 20 from its short cut that reads windows-1252 as Latin-1.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    if (/^[^\ufffd\ue000-\uf8ff]$/.test(text)) table.set(code, respellings[text] ?? text);
  };
  // WHATWG reads some ISO 8859 labels as Windows code pages, which fill the range of the C1 controls.
  for (let byte = label.startsWith('iso-8859') ? 0xa0 : 0x80; byte <= 0xff; byte++) learn(byte);
  if (TWO_BYTE_LABELS.includes(label)) for (let code = 0x8140; code < 0xff00; code++) learn(code);
  return table;
}

export function tableOf(name: string): Map<number, string> | undefined {
  const label = LABELS.get(name);
  if (label !== undefined) return readTable(name, label);
  const high = HIGH_BYTES.get(name);
  return high && new Map(high.map((character, index) => [0x100 - high.length + index, character]));
}

export function codePage(name: string): Encoding | undefined {
  const characters = tableOf(name);
  if (characters === undefined) return undefined;
  const codes = new Map([...characters].reverse().map(([code, character]) => [character, code]));
  const leadBytes = new Set([...characters.keys()].filter((code) => code > 0xff).map((code) => code >> 8));

  const encodeCharacter = (character: string): string => {
    const own = character.charCodeAt(0);
    const code = codes.get(character) ?? (own < 0xa0 && !characters.has(own) && !leadBytes.has(own) ? own : 0x3f);
    return code > 0xff ? String.fromCharCode(code >> 8, code & 0xff) : String.fromCharCode(code);
  };

  return {
    name,
    encode: (text) => Buffer.from(text.replace(/[^\0-\x7f]/g, encodeCharacter), 'latin1'),
    decode(bytes) {
      let text = '';
      for (let index = 0; index < bytes.length; index++) {
        const isLead = leadBytes.has(bytes[index]);
        if (isLead && index + 1 === bytes.length) break;
        const code = isLead ? (bytes[index] << 8) | bytes[++index] : bytes[index];
        // A byte that is not in the table stands for itself.
        text += characters.get(code) ?? String.fromCharCode(code & 0xff);
      }
      return text;
    },
    wholeLength(bytes) {
      let index = 0;
      while (index < bytes.length) index += leadBytes.has(bytes[index]) ? 2 : 1;
      return index > bytes.length ? index - 2 : index;
    },
  };
}
