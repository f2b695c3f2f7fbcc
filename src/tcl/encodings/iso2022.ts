/** Encodings in which escape sequences switch between character sets (RFC 1468 and RFC 1554). */

import { decodeIn, encodeIn, findSet, type SetName } from './character-sets';
import { asBuffer, type Encoding } from './encoding';

type Shift = readonly [sequence: string, set: SetName];

/** The set in which each encoding starts and ends. */
export const ISO_2022: ReadonlyMap<string, SetName> = new Map([
  ['iso2022', 'iso8859-1'],
  ['iso2022-jp', 'ascii'],
]);

/** In order of preference. */
const EAST_ASIAN: readonly Shift[] = [
  ['\x1b(J', 'jis0201'],
  ['\x1b$B', 'jis0208'],
  ['\x1b$@', 'jis0208'],
  ['\x1b$(D', 'jis0212'],
  ['\x1b$A', 'gb2312-raw'],
  ['\x1b$(C', 'ksc5601'],
];

/** The bytes between two escape sequences, their set, and the offset at which they end. */
interface Run {
  readonly data: string;
  readonly set: SetName;
  readonly end: number;
}

function encode(text: string, shifts: readonly Shift[]): string {
  const [initial] = shifts;
  let current = initial;
  const shiftTo = (shift: Shift): string => {
    const sequence = shift === current ? '' : shift[0];
    current = shift;
    return sequence;
  };
  const body = text.replace(/./gs, (character) => {
    const serves = ([, set]: Shift): boolean => findSet(set).codes.has(character);
    // A reader expects each line to end in the first set.
    const shift = character >= ' ' && serves(current) ? current : (shifts.find(serves) ?? initial);
    return shiftTo(shift) + encodeIn(findSet(shift[1]), character);
  });
  return body + shiftTo(initial);
}

export function iso2022(name: string, initialSet: SetName): Encoding {
  const shifts: readonly Shift[] = [['\x1b(B', initialSet], ...EAST_ASIAN];
  const sets = new Map(shifts);
  const sequences = [...sets.keys()];
  const separator = new RegExp(`(${sequences.join('|').replace(/[$()]/g, '\\$&')})`);

  function runsOf(bytes: Uint8Array): Run[] {
    const pieces = asBuffer(bytes).toString('latin1').split(separator);
    let end = 0;
    return pieces.flatMap((data, index) => {
      end += data.length;
      return index % 2 === 0 ? { data, set: sets.get(pieces[index - 1]) ?? initialSet, end } : [];
    });
  }

  /** A channel decodes each block afresh, so one must end in the first set, or in its Japanese twin's letters. */
  const mayEndBlock = ({ data, set }: Run): boolean =>
    set === initialSet || (set === 'jis0201' && /[\n -}]$/.test(data));

  return {
    name,
    encode: (text) => Buffer.from(encode(text, shifts), 'latin1'),
    decode: (bytes) =>
      runsOf(bytes)
        .map(({ data, set }) => decodeIn(findSet(set), data))
        .join(''),
    wholeLength(bytes) {
      const { data = '', end = 0 } = runsOf(bytes).findLast(mayEndBlock) ?? {};
      const tail = data.slice(Math.max(0, data.lastIndexOf('\x1b')));
      return sequences.some((sequence) => sequence.startsWith(tail)) ? end - tail.length : end;
    },
  };
}
