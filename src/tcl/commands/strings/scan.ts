import type { CommandSpec } from '#tcl/declaration';
import { list } from '#tcl/values/list';
import { fromBigInt, type Integer, TclDouble } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { assigning, type Reading } from '../assigning';
import { isWhiteSpace } from './classify';
import { type Conversion, planOf } from './scan-fields';

const DECIMAL = /[+-]?\d+/y;
const HEX = /[+-]?(?:0x)?[\da-f]+/iy;
const FLOAT = /[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?)/iy;

/** The spelling of each kind of integer, and the prefix under which JavaScript reads its digits. */
const INTEGERS: Readonly<Record<string, readonly [pattern: RegExp, prefix: string]>> = {
  d: [DECIMAL, ''],
  u: [DECIMAL, ''],
  i: [/[+-]?(?:0x[\da-f]+|0[0-7]*|\d+)/iy, ''],
  o: [/[+-]?[0-7]+/y, '0o'],
  x: [HEX, '0x'],
  X: [HEX, '0x'],
  b: [/[+-]?(?:0b)?[01]+/iy, '0b'],
};

/** What more input could have made a number. */
const UNFINISHED_INTEGER = /^[+-]$/;
const UNFINISHED_FLOAT = /^[+-]?(?:\.|in?|na?)?$/i;

function readInteger(text: string, { type, isBig }: Conversion): Integer {
  if (type === 'd' && text.length < 16) return Number(text) + 0;
  const digits = text.replace(/^[+-]/, '');
  const prefix = type === 'i' && /^0\d/.test(digits) ? '0o' : INTEGERS[type][1];
  const size = BigInt(digits.slice(0, 2).toLowerCase() === prefix ? digits : prefix + digits);
  const integer = text[0] === '-' ? -size : size;
  if (isBig) return fromBigInt(integer);
  const bounded = size < 2n ** 64n ? integer : integer < 0 ? -(2n ** 63n) : 2n ** 63n - 1n;
  return fromBigInt(type === 'u' ? BigInt.asUintN(64, bounded) : BigInt.asIntN(64, bounded));
}

function readFloat(text: string): TclDouble {
  // Digits alone are read as an integer, which has no negative zero.
  return new TclDouble(/^-0+$/.test(text) ? 0 : Number(text.replace(/i.*/i, 'Infinity')));
}

/** The input of one `scan`. Its methods give false or undefined where it does not fit the format. */
class Scanner {
  private position = 0;

  /** The input ended where the format wanted more. */
  ranOut = false;

  constructor(private readonly text: string) {}

  match(character: string): boolean {
    if (isWhiteSpace(character.charCodeAt(0))) this.skipSpace();
    else if (this.hasMore() && this.text.startsWith(character, this.position)) this.position += character.length;
    else return false;
    return true;
  }

  convert(conversion: Conversion): Value | undefined {
    const { type, members } = conversion;
    // Characters, as the manual says; tclsh counts bytes.
    if (type === 'n') return this.position;
    if (type !== 'c' && type !== '[') this.skipSpace();
    if (!this.hasMore()) return undefined;
    if (type === 'c') return this.takeCode();
    const isInteger = type in INTEGERS;
    const taken = this.take(members ?? (isInteger ? INTEGERS[type][0] : FLOAT), conversion.width);
    if (members) return taken;
    if (taken !== undefined) return isInteger ? readInteger(taken, conversion) : readFloat(taken);
    const rest = this.text.slice(this.position, conversion.width ? this.position + conversion.width : undefined);
    this.ranOut = (isInteger ? UNFINISHED_INTEGER : UNFINISHED_FLOAT).test(rest) && rest.length >= conversion.width;
    return undefined;
  }

  private hasMore(): boolean {
    this.ranOut = this.position >= this.text.length;
    return !this.ranOut;
  }

  private skipSpace(): void {
    while (this.position < this.text.length && isWhiteSpace(this.text.charCodeAt(this.position))) this.position++;
  }

  private takeCode(): number {
    const code = this.text.codePointAt(this.position) as number;
    this.position += code > 0xffff ? 2 : 1;
    return code;
  }

  private take(pattern: RegExp, width: number): string | undefined {
    pattern.lastIndex = this.position;
    const taken = pattern.exec(width === 0 ? this.text : this.text.slice(0, this.position + width))?.[0];
    this.position += taken?.length ?? 0;
    return taken;
  }
}

function scan(input: Value, format: Value, variableCount: number): Reading {
  const { directives, resultCount } = planOf(str(format), variableCount);
  const scanner = new Scanner(str(input));
  const values: (Value | undefined)[] = [];
  let conversions = 0;
  let assigned = 0;
  for (const directive of directives) {
    if (typeof directive === 'string') {
      if (scanner.match(directive)) continue;
      break;
    }
    const value = scanner.convert(directive);
    if (value === undefined) break;
    conversions++;
    if (directive.target === undefined) continue;
    values[directive.target] = value;
    assigned++;
  }
  const foundNothing = scanner.ranOut && conversions === 0;
  if (variableCount > 0) return { result: foundNothing ? -1 : assigned, values };
  const results: Value[] = [];
  for (let index = 0; index < resultCount && !foundNothing; index++) results.push(values[index] ?? '');
  return { result: list(results), values };
}

export const scanCommand: CommandSpec = {
  name: 'scan',
  usage: 'string format ?varName ...?',
  summary: "Reads values from a string as C's sscanf does.",
  ...assigning(scan, 'set the rest'),
};
