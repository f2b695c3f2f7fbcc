/** Decodes a distinguished name with the asn commands, for a script that has redefined some of them. */

import { DerReader } from '#engine/der/reader';
import * as der from '#engine/der/writer';
import { reading } from '#engine/errors';
import { decodeRelativeName, type NameAttribute, type RelativeName } from '#engine/x509/name';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { lowBytes } from '#tcl/values/bytes';
import { listItems } from '#tcl/values/list';
import { str } from '#tcl/values/value';
import { STRING_TYPES } from './decoders';
import { hexByte } from './header';
import { Redefinitions } from './redefinitions';

/** `contents` is a name without its outer SEQUENCE header. */
export function decodeNameByCommands(contents: string, interp: Interp): RelativeName[] {
  return contentsOfEach('asnGetSet', contents, interp).map((level) =>
    contentsOfEach('asnGetSequence', level, interp).map((fields) => decodeAttribute(fields, interp)),
  );
}

function contentsOfEach(command: 'asnGetSet' | 'asnGetSequence', data: string, interp: Interp): string[] {
  const elements: string[] = [];
  for (let remaining = data; remaining !== ''; ) {
    const { rest, outputs } = interp.service(Redefinitions).decode(command, remaining, ['contents']);
    if (rest.length >= remaining.length) throw new TclError(`${command} must take what it reads from its variable`);
    elements.push(str(outputs[0]));
    remaining = rest;
  }
  return elements;
}

function decodeAttribute(fields: string, interp: Interp): NameAttribute {
  const redefinitions = interp.service(Redefinitions);
  const { rest, outputs } = redefinitions.decode('asnGetObjectIdentifier', fields, ['oid']);
  const type = listItems(outputs[0]).map(str).join('.');
  if (redefinitions.all.has('asnGetString') || hasStringDecoder(rest.charCodeAt(0), interp)) {
    return { type, value: str(redefinitions.decode('asnGetString', rest, ['text']).outputs[0]) };
  }
  // A value that no asn command reads, such as a UniversalString, reads as it does when nothing is redefined.
  return reading('name', () => {
    const level = der.setOf([der.sequence(der.oid(type), lowBytes(rest))]);
    return decodeRelativeName(new DerReader(level))[0];
  });
}

function hasStringDecoder(tag: number, interp: Interp): boolean {
  const type = interp.peekVar(`${STRING_TYPES}(${hexByte(tag)})`);
  return type !== undefined && interp.globalNamespace.findCommand(`::asn::asnGet${str(type)}`) !== undefined;
}
