/** The options of validate_cert. */

import type { Seconds } from '#engine/der/time';
import type { Requirements, Use } from '#engine/paths/fitness';
import { PURPOSES, usesFor } from '#engine/paths/purposes';
import type { Vocabulary } from '#engine/x509/name-text';
import { asInt } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { withoutHostPrefix } from '../objects/extensions/general-names';
import { findCommonName } from '../objects/name';
import { usageError } from './words';

const USAGE =
  'wrong # args: should be  "validate_cert cert ?-sign_message dn_of_signer? ?-encrypt_message dn_of_signer? ' +
  '?-sign_cert [dn_to_be_signed | ANY | ALL] ca_depth? ?-ssl dn?"';

const SIGNING: Use = { kind: 'keyUsage', oneOf: ['digitalSignature', 'nonRepudiation'] };
const ENCRYPTING: Use = { kind: 'keyUsage', oneOf: ['keyEncipherment', 'dataEncipherment', 'keyAgreement'] };

export function asRequirements(options: readonly Value[], time: Seconds, vocabulary: Vocabulary): Requirements {
  const words = options.map(str);
  const takeName = (kind: 'commonName' | 'host'): Use[] => {
    const name = words.shift();
    if (name === undefined) throw usageError(USAGE);
    return name === 'ANY' || name === 'ALL'
      ? []
      : [{ kind, name: findCommonName(name, vocabulary) ?? withoutHostPrefix(name) }];
  };
  const uses: Use[] = [];
  let ignoresTime = false;
  for (let option = words.shift(); option !== undefined; option = words.shift()) {
    switch (option) {
      case '-ignoretime':
        ignoresTime = true;
        break;
      case '-sign_message':
        uses.push(...takeName('commonName'), SIGNING);
        break;
      case '-encrypt_message':
        uses.push(...takeName('commonName'), ENCRYPTING);
        break;
      case '-ssl':
        uses.push(...takeName('host'), ...usesFor(PURPOSES.serverAuth.oid));
        break;
      case '-sign_cert':
        takeName('commonName'); // What a CA may sign is judged on a path, by verify_cert.
        uses.push({ kind: 'issuer', casBelow: asInt(words.shift() ?? 0) });
        break;
      default:
        throw usageError(USAGE);
    }
  }
  return { time: ignoresTime ? undefined : time, uses };
}
