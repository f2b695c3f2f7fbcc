/** Comparing and describing the names that extensions hold. */

import { encodeGeneralName, formatIpAddress, type GeneralName } from '../x509/general-name';
import { nameKey } from '../x509/name-comparison';
import { type Message, named, say } from './faults';

/** Text that is equal for names that match (RFC 5280 7.1 to 7.5). For a directory name it is `nameKey`. */
export function generalNameKey(name: GeneralName): string {
  switch (name.kind) {
    case 'directoryName':
      return nameKey(name.name);
    case 'dNSName':
      return `${name.kind} ${name.text.toLowerCase()}`;
    case 'rfc822Name':
      return `${name.kind} ${name.text.replace(/@[^@]*$/, (domain) => domain.toLowerCase())}`;
    case 'uniformResourceIdentifier':
      return `${name.kind} ${URL.canParse(name.text) ? new URL(name.text).href : name.text}`;
    default:
      return encodeGeneralName(name).toString('hex');
  }
}

export function describeName(name: GeneralName): Message {
  switch (name.kind) {
    case 'directoryName':
      return say`${name.name}`;
    case 'dNSName':
    case 'rfc822Name':
    case 'uniformResourceIdentifier':
      return say`"${name.text}"`;
    case 'iPAddress':
      return say`${formatIpAddress(name.address)}${name.mask ? `/${formatIpAddress(name.mask)}` : ''}`;
    case 'otherName':
      return say`otherName ${named(name.typeId)}`;
    default:
      return say`${name.kind}`;
  }
}

export function urlsAmong(names: readonly GeneralName[]): string[] {
  return names.flatMap((name) => (name.kind === 'uniformResourceIdentifier' ? [name.text] : []));
}
