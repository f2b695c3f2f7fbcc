/** From JSON to certificates, chains and TRCs. */

import { isUtf8 } from 'node:buffer';
import { PkiError } from '#engine/errors';
import { type Certificate, type Chain, FIELD_NAMES, FIELDS } from '#engine/scion/certificate';
import type { IssuerKey, Trc } from '#engine/scion/verify';
import { fromBytes } from '#tcl/values/bytes';
import type { Value } from '#tcl/values/value';
import { JsonField } from '../common/json-field';
import { printable } from '../console/printable';

/** Go's reader: padding is required, and line ends are skipped. */
export function findBase64(text: string): Buffer | undefined {
  const digits = text.replace(/[\r\n]/g, '');
  return digits.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(digits) ? Buffer.from(digits, 'base64') : undefined;
}

const READERS = {
  boolean: (field: JsonField) => field.boolean(),
  text: (field: JsonField) => field.text(),
  integer: (field: JsonField) => field.integer(),
  bytes: (field: JsonField) => field.decoded('base64', findBase64),
};

export function readCertificate(object: JsonField): Certificate {
  object.requireExactly(FIELD_NAMES);
  const fields = FIELD_NAMES.map((name) => [name, READERS[FIELDS[name]](object.member(name))]);
  const certificate = Object.fromEntries(fields) as Certificate;
  if (certificate.Version === 0n) throw object.member('Version').fault('is 0, which is reserved');
  return certificate;
}

export function readChain(json: Value): Chain {
  const chain = JsonField.parse(json, 'chain');
  chain.requireExactly(['0', '1']);
  return { leaf: readCertificate(chain.member('0')), issuer: readCertificate(chain.member('1')) };
}

export function decodeChain(bytes: Buffer): Chain {
  if (!isUtf8(bytes)) throw new PkiError('INPUT INVALID', 'the chain is not JSON: its bytes are not UTF-8');
  return readChain(fromBytes(bytes));
}

export function readTrc(json: Value): Trc {
  const trc = JsonField.parse(json, 'TRC');
  const coreAses = trc.member('CoreASes');
  return {
    expirationTime: trc.member('ExpirationTime').integer(),
    coreAses: new Map(coreAses.names().map((name) => [name, readOnlineKey(coreAses.member(name), name)])),
  };
}

function readOnlineKey(entry: JsonField, name: string): IssuerKey {
  return {
    algorithm: entry.names().includes('OnlineKeyAlg') ? entry.member('OnlineKeyAlg').text() : 'ed25519',
    bytes: READERS.bytes(entry.member('OnlineKey')),
    source: `TRC's OnlineKey for ${printable(name)}`,
  };
}
