/** Compiles the `binary scan` that loops are made of: single numbers at known offsets, as in `Sucu` or `@${at}I`. */

import type { Js } from '#tcl/compiler/code';
import type { Emitter, Inliner } from '#tcl/compiler/emitter';
import type { Operand } from '#tcl/compiler/operand';
import { variableCode } from '#tcl/compiler/variable-code';
import { str } from '#tcl/values/value';
import { Fields, NO_COUNT } from './fields';
import { NUMBER_TYPES, type NumberType, readNumber } from './number-fields';

interface FixedField {
  readonly offset: number;
  readonly type: NumberType;
  readonly isUnsigned: boolean;
}

/** Undefined unless every field is one number. */
function fixedFields(format: string): FixedField[] | undefined {
  const found: FixedField[] = [];
  const fields = new Fields(format);
  for (let offset = 0; fields.next(); ) {
    const type = NUMBER_TYPES[fields.type.charCodeAt(0)];
    if (type === undefined || fields.count !== NO_COUNT) return undefined;
    found.push({ offset, type, isUnsigned: fields.isUnsigned });
    offset += type.size;
  }
  return found;
}

/** Where the fields start, and their text. */
function splitFormat({ text, pieces = [] }: Operand): [start: Js, fields: string] {
  if (text !== undefined) return ['0', text];
  const [skip, start, fields] = pieces;
  const isOffset = pieces.length === 3 && (skip === '@' || skip === 'x') && typeof start !== 'string';
  return isOffset && typeof fields === 'string' ? [start.js, fields] : ['0', ''];
}

/** `general` compiles any call, and is used where the data is too short. */
export function emitFixedScan(args: readonly Operand[], out: Emitter, general: Inliner): Js | undefined {
  const [input, format, ...names] = args;
  const [start, text] = splitFormat(format);
  const fields = fixedFields(text) ?? [];
  const last = fields.at(-1);
  if (last === undefined || fields.length !== names.length) return general(args, out, true);
  const [data, result] = [out.temp(out.call(str, input.js)), out.temp(`${fields.length}`)];
  const end = `${start} + ${last.offset + last.type.size}`;
  out.block(`if (typeof ${start} === 'number' && ${start} >= 0 && ${end} <= ${data}.length)`, () => {
    fields.forEach(({ offset, type, isUnsigned }, index) => {
      const number = out.call(readNumber, data, `${start} + ${offset}`, out.constant(type), `${isUnsigned}`);
      out.emit(`${variableCode(out, names[index]).set(number)};`);
    });
  });
  out.block('else', () => out.emit(`${result} = ${general(args, out, true)};`));
  return result;
}
