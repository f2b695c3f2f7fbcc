import { readFileSync } from 'node:fs';
import { posixZone } from './posix';
import type { LocalRule, Zone } from './zone';

const HEADER_SIZE = 44;

/** Reads a compiled zone file (RFC 8536); undefined if there is none at the path, or it is damaged. */
export function readZoneFile(path: string): Zone | undefined {
  try {
    const file = readFileSync(path);
    if (file.toString('latin1', 0, 4) !== 'TZif') return undefined;
    const first = readBlock(file, 0, 4);
    if (file[4] === 0) return zoneOf(first, undefined);
    const second = readBlock(file, first.end, 8);
    return zoneOf(second, posixZone(file.toString('latin1', second.end).trim()));
  } catch {
    return undefined;
  }
}

interface Block {
  /** When the clocks changed. `rules` has one more entry: the rule before the first change. */
  readonly times: readonly number[];
  readonly rules: readonly LocalRule[];
  readonly end: number;
}

function readBlock(file: Buffer, start: number, timeSize: 4 | 8): Block {
  const counts = [20, 24, 28, 32, 36, 40].map((offset) => file.readUInt32BE(start + offset));
  const [universalCount, standardCount, leapCount, timeCount, typeCount, charCount] = counts;
  const timesAt = start + HEADER_SIZE;
  const indicesAt = timesAt + timeCount * timeSize;
  const typesAt = indicesAt + timeCount;
  const namesAt = typesAt + typeCount * 6;
  const readRule = (type: number): LocalRule => {
    const nameAt = namesAt + file.readUInt8(typesAt + type * 6 + 5);
    const name = file.toString('latin1', nameAt, file.indexOf(0, nameAt));
    return { offset: file.readInt32BE(typesAt + type * 6), name };
  };
  const types = [...file.subarray(indicesAt, typesAt)];
  return {
    times: types.map((_, i) =>
      timeSize === 4 ? file.readInt32BE(timesAt + i * 4) : Number(file.readBigInt64BE(timesAt + i * 8)),
    ),
    rules: [0, ...types].map(readRule),
    end: namesAt + charCount + leapCount * (timeSize + 4) + standardCount + universalCount,
  };
}

function zoneOf({ times, rules }: Block, future: Zone | undefined): Zone {
  return (seconds) => {
    const passed = times.findLastIndex((time) => time <= seconds) + 1;
    return future && passed === times.length ? future(seconds) : rules[passed];
  };
}
