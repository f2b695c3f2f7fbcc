/** Names within extensions: kinds and values in turn. */

import { PkiError } from '#engine/errors';
import type { GeneralName } from '#engine/x509/general-name';
import { formatIpAddress } from '#engine/x509/general-name';
import { parseIpAddress, prefixMask } from '#engine/x509/ip-address';
import { buildName } from '#engine/x509/name';
import { formatName, parseName, type Vocabulary } from '#engine/x509/name-text';
import { list, listItems, type TclList } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { invalid, type Naming, pairs, readHex, readOid, unsupported } from './fields';

/** By RFC 5280's names and OpenSSL's, in lower case. */
const KINDS = new Map<string, GeneralName['kind']>([
  ['dnsname', 'dNSName'],
  ['dns', 'dNSName'],
  ['rfc822name', 'rfc822Name'],
  ['email', 'rfc822Name'],
  ['ipaddress', 'iPAddress'],
  ['ip', 'iPAddress'],
  ['uniformresourceidentifier', 'uniformResourceIdentifier'],
  ['uri', 'uniformResourceIdentifier'],
  ['directoryname', 'directoryName'],
  ['registeredid', 'registeredID'],
  ['othername', 'otherName'],
  ['x400address', 'x400Address'],
  ['edipartyname', 'ediPartyName'],
]);

/** `where` names the extension or field, for errors. */
export function readGeneralNames(words: readonly Value[], where: string, context: Naming): GeneralName[] {
  if (words.length === 0) throw invalid(`${where} needs a type and a name, such as "dNSName example.com"`);
  return pairs(words, `${where} type`).map(([type, value]) => {
    const kind = readKind(type, where);
    if (str(value) === '' && kind !== 'directoryName')
      throw invalid(`the ${where} type ${type} needs a value after it`);
    return readName(kind, value, context);
  });
}

/** In a constraint an address has a mask, and an empty name stands for all of its kind. */
export function readConstraintNames(words: readonly Value[], context: Naming): GeneralName[] {
  return pairs(words, 'nameConstraints type').map(([type, value]) => {
    const kind = readKind(type, 'nameConstraints');
    return kind === 'iPAddress' ? readNetwork(str(value)) : readName(kind, value, context);
  });
}

function readKind(type: string, where: string): GeneralName['kind'] {
  const kind = KINDS.get(type.toLowerCase());
  if (!kind) throw unsupported(`Unknown ${where} type: ${type}`);
  return kind;
}

function readName(kind: GeneralName['kind'], value: Value, context: Naming): GeneralName {
  switch (kind) {
    case 'rfc822Name':
    case 'dNSName':
    case 'uniformResourceIdentifier':
      return { kind, text: str(value) };
    case 'iPAddress':
      return { kind, address: readAddress(str(value)) };
    case 'directoryName':
      return { kind, name: buildName(parseName(str(value), context.vocabulary)) };
    case 'registeredID':
      return { kind, oid: readOid(value, context) };
    case 'otherName': {
      const words = listItems(value);
      if (words.length !== 2) throw invalid('an otherName should be "oid hex"');
      return { kind, typeId: readOid(words[0], context), bytes: readHex(words[1], 'the value of an otherName') };
    }
    case 'x400Address':
    case 'ediPartyName':
      return { kind, bytes: readHex(value, `an ${kind}`) };
  }
}

function readAddress(text: string): Buffer {
  const address = parseIpAddress(text);
  if (!address) throw new PkiError('NAME INVALID', `"${text}" is not an IP address`);
  return address;
}

/** An address and a mask, as the parsers give them, or with a slash and perhaps a prefix length for the mask. */
function readNetwork(text: string): GeneralName {
  const [first, second = '', ...extra] = text.trim().split(/[\s/]+/);
  const address = readAddress(first);
  const isPrefix = /^\d+$/.test(second) && Number(second) <= address.length * 8;
  const mask = isPrefix ? prefixMask(Number(second), address.length) : parseIpAddress(second);
  if (mask?.length !== address.length || extra.length > 0) {
    throw new PkiError('NAME INVALID', `"${text}" is not a network such as 192.0.2.0/24`);
  }
  return { kind: 'iPAddress', address, mask };
}

/** Kinds and values in turn. It is no dict, since a kind may repeat. */
export function generalNamesToList(names: readonly GeneralName[], vocabulary: Vocabulary): TclList {
  return list(names.flatMap((name) => [name.kind, nameValue(name, vocabulary)]));
}

function nameValue(name: GeneralName, vocabulary: Vocabulary): Value {
  switch (name.kind) {
    case 'rfc822Name':
    case 'dNSName':
    case 'uniformResourceIdentifier':
      return name.text;
    case 'otherName':
      return list([name.typeId, name.bytes.toString('hex')]);
    case 'x400Address':
    case 'ediPartyName':
      return name.bytes.toString('hex');
    case 'directoryName':
      return formatName(name.name.rdns, vocabulary);
    case 'iPAddress':
      return name.mask ? list([name.address, name.mask].map(formatIpAddress)) : formatIpAddress(name.address);
    case 'registeredID':
      return name.oid;
  }
}
