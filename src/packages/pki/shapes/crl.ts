/** CRLs as dicts, in the manner of certificates. */

import { type Crl, type CrlEntry, readCrl } from '#engine/x509/crl';
import { CRL_EXTENSIONS, type IssuingDistributionPoint } from '#engine/x509/extensions/crl-extensions';
import type { Extension } from '#engine/x509/extensions/extension';
import { REASON_FLAGS } from '#engine/x509/extensions/references';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import { dict, type TclDict } from '#tcl/values/dict';
import { list } from '#tcl/values/list';
import { fromBigInt } from '#tcl/values/numbers';
import { flag, type Value } from '#tcl/values/value';
import { rememberCrl } from '../arguments/crl';
import { distributionPointName, extensionsToList, namedBits } from './extensions';
import { generalNamesToList } from './general-name';

/** From PEM or DER to the dict. */
export function parseCrl(input: string, vocabulary: Vocabulary): TclDict {
  return crlToDict(readCrl(input), vocabulary);
}

export function crlToDict(crl: Crl, vocabulary: Vocabulary): TclDict {
  const fields = dict({
    issuer: formatName(crl.issuer.rdns, vocabulary),
    thisUpdate: crl.thisUpdate,
    nextUpdate: crl.nextUpdate,
    revoked: list(crl.entries.map((entry) => entryToList(entry, vocabulary))),
    extensions: list(crl.extensions.flatMap((extension) => nameAndValue(extension, crl, vocabulary))),
    version: crl.version,
    signature_algo: vocabulary.nameOf(crl.signatureAlgorithm.oid),
    signature: crl.signature.bytes.toString('hex'),
    raw: crl.der.toString('hex'),
  });
  return rememberCrl(fields, crl);
}

/** A dict, but built as a list, which is far lighter: a CRL can have millions of entries. */
function entryToList(entry: CrlEntry, vocabulary: Vocabulary): Value {
  const { serialNumber, revocationDate, reason, invalidityDate, certificateIssuer } = entry;
  const items: Value[] = ['serial_number', fromBigInt(serialNumber), 'revocationDate', revocationDate];
  if (reason) items.push('reason', reason);
  if (invalidityDate !== undefined) items.push('invalidityDate', invalidityDate);
  if (certificateIssuer) items.push('certificateIssuer', generalNamesToList(certificateIssuer, vocabulary));
  return list(items);
}

function nameAndValue(extension: Extension, { number, baseNumber, scope }: Crl, vocabulary: Vocabulary): Value[] {
  const named = (name: keyof typeof CRL_EXTENSIONS, value: Value) => [name, list([flag(extension.critical), value])];
  const { oid } = extension;
  if (oid === CRL_EXTENSIONS.cRLNumber && number !== undefined) return named('cRLNumber', fromBigInt(number));
  if (oid === CRL_EXTENSIONS.deltaCRLIndicator && baseNumber !== undefined) {
    return named('deltaCRLIndicator', fromBigInt(baseNumber));
  }
  if (oid === CRL_EXTENSIONS.issuingDistributionPoint && scope) {
    return named('issuingDistributionPoint', scopeToDict(scope, vocabulary));
  }
  return extensionsToList([extension], vocabulary).slice();
}

function scopeToDict(scope: IssuingDistributionPoint, vocabulary: Vocabulary): Value {
  const whenSet = (isSet: boolean) => (isSet ? 1 : undefined);
  return dict({
    distributionPoint: scope.name && distributionPointName(scope.name, vocabulary),
    onlyContainsUserCerts: whenSet(scope.onlyUserCertificates),
    onlyContainsCACerts: whenSet(scope.onlyCaCertificates),
    onlySomeReasons: scope.onlySomeReasons === undefined ? undefined : namedBits(scope.onlySomeReasons, REASON_FLAGS),
    indirectCRL: whenSet(scope.isIndirect),
    onlyContainsAttributeCerts: whenSet(scope.onlyAttributeCertificates),
  });
}
