import { formatIpAddress, type GeneralName } from '#engine/x509/general-name';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import { list, type TclList } from '#tcl/values/list';
import type { Value } from '#tcl/values/value';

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
