/** The commands for tags, lengths and raw bytes, from which scripts build decoders of their own. */

import { Tag } from '#engine/der/tags';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import type { Channel } from '#tcl/io/channel';
import { Channels } from '#tcl/io/channels';
import { asBytes, fromBytes } from '#tcl/values/bytes';
import { asIndex } from '#tcl/values/indices';
import { toList } from '#tcl/values/list';
import { asBoolean, asInt, asInteger, toNumber } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import { bignum } from '../bignum/value';
import { readBytes } from '../common/streams';
import { consume } from './decoders';
import { element } from './encoders';
import { Cursor, MORE } from './header';
import { cursorOver } from './redefined-cursor';
import { Redefinitions } from './redefinitions';

/** As in tcllib, these leave their target as it was when no data remains: scripts probe for optional fields so. */
function probe(name: string, target: string, summary: string, read: (cursor: Cursor) => Value): CommandSpec {
  const readIfAny = (cursor: Cursor): Value | undefined => (cursor.remaining > 0 ? read(cursor) : undefined);
  return {
    name: `::asn::${name}`,
    usage: `data_var ${target}`,
    summary,
    run([dataVariable, valueVariable], interp) {
      // asnGetBigLength, like asnGetLength, reads the length by itself.
      const value = consume(interp, dataVariable, readIfAny, name === 'asnGetByte' ? name : 'asnGetLength');
      if (value !== undefined) interp.setVar(valueVariable, value);
      return '';
    },
  };
}

/** A tag given as the numbers of its bytes, or as bytes from `asnTag`. */
function asTagBytes(value: Value, isConstructed: boolean): string {
  const numbers = toList(value)?.items().map(toNumber) ?? [];
  const areNumbers = numbers.length > 0 && numbers.every((number) => typeof number === 'number');
  // The bytes of SEQUENCE and SET read as the numbers 0 and 1, which no constructed value has as its tag.
  const isBytes = !areNumbers || (isConstructed && /^[01]$/.test(str(value)));
  return fromBytes(isBytes ? asBytes(value, 'the tag') : Buffer.from(numbers as number[]));
}

function measureTag(data: Value, interp: Interp): { length: number; isConstructed: boolean } {
  const redefinitions = interp.service(Redefinitions);
  if (redefinitions.all.has('asnPeekTag')) {
    const { result, outputs } = redefinitions.decode('asnPeekTag', data, ['tag', 'class', 'style'], ['style']);
    return { length: asInt(result), isConstructed: asBoolean(outputs[0]) };
  }
  const cursor = cursorOver(data, interp, 'asnPeekTag');
  const { isConstructed } = cursor.identifier();
  return { length: cursor.position, isConstructed };
}

function readSequence(channel: Channel, interp: Interp): string {
  const tag = readBytes(channel, 1);
  if (tag[0] !== Tag.SEQUENCE) throw new TclError(`unknown start tag ${tag.length} ${tag.toString('hex')}`);
  const first = readBytes(channel, 1);
  const more = first[0] >= MORE ? first[0] - MORE : undefined;
  if (more === 0 || (more ?? 0) > 4) throw new TclError(`length information too long (${more})`);
  const length = new Cursor(fromBytes(first) + fromBytes(readBytes(channel, more ?? 0))).length();
  const contents = new Cursor(fromBytes(readBytes(channel, Number(length)))).contents(length);
  return element(Tag.SEQUENCE, asBytes(contents), interp);
}

export const octetCommands: readonly CommandSpec[] = [
  probe('asnGetByte', 'byte_var', 'Takes one byte, as a number.', (cursor) => cursor.byte('a byte')),
  probe('asnGetLength', 'length_var', 'Takes a length.', (cursor) => cursor.length()),
  probe('asnGetBigLength', 'biglength_var', 'Takes a length, as a math::bignum if it has the long form.', (cursor) =>
    cursor.peek() < MORE ? cursor.length() : bignum(BigInt(cursor.length())),
  ),
  {
    name: '::asn::asnGetBytes',
    usage: 'data_var length bytes_var',
    summary: 'Takes so many bytes, or all that remain if they are fewer.',
    run([dataVariable, length, bytesVariable], interp) {
      const count = Math.max(Number(asInteger(length)), 0);
      const bytes = consume(interp, dataVariable, (cursor) => cursor.take(count), 'asnGetBytes');
      interp.setVar(bytesVariable, bytes);
      return '';
    },
  },
  {
    name: '::asn::asnPeekByte',
    usage: 'data_var byte_var ?offset?',
    summary: 'Reads one byte as a number, without taking it.',
    run([dataVariable, byteVariable, offset = 0], interp) {
      const data = str(interp.getVar(dataVariable));
      const index = asIndex(offset, data.length - 1);
      if (index >= 0 && index < data.length) interp.setVar(byteVariable, data.charCodeAt(index) & 0xff);
      return '';
    },
  },
  {
    name: '::asn::asnPeekTag',
    usage: 'data_var tag_var tagtype_var constr_var',
    summary: "Reads a tag's number, class and style without taking it, and gives its length.",
    run([dataVariable, numberVariable, classVariable, styleVariable], interp) {
      const cursor = cursorOver(interp.getVar(dataVariable), interp, 'asnPeekTag');
      const { number, tagClass, isConstructed } = cursor.identifier();
      interp.setVar(numberVariable, number);
      interp.setVar(classVariable, tagClass);
      interp.setVar(styleVariable, flag(isConstructed));
      return cursor.position;
    },
  },
  {
    name: '::asn::asnRetag',
    usage: 'data_var newTag',
    summary: 'Replaces the tag at the front of a variable.',
    run([dataVariable, tag], interp) {
      const data = interp.getVar(dataVariable);
      const { length, isConstructed } = measureTag(data, interp);
      const cursor = cursorOver(data, interp);
      cursor.take(length);
      return interp.setVar(dataVariable, asTagBytes(tag, isConstructed) + cursor.rest());
    },
  },
  {
    name: '::asn::asnGetResponse',
    usage: 'sock data_var',
    summary: 'Reads one whole SEQUENCE from a channel.',
    run: ([channel, dataVariable], interp) =>
      interp.setVar(dataVariable, readSequence(interp.service(Channels).get(channel), interp)),
  },
];
