import type { DistributionPointName } from '#engine/x509/extensions/references';
import { formatIpAddress, type GeneralName } from '#engine/x509/general-name';
import { formatName, type Vocabulary } from '#engine/x509/name-text';
import { briefDer } from '../asn1';
import { friendlyName } from './friendly-names';

/** IPv6 in its short form (RFC 5952), which URLs use. */
function addressText(address: Buffer): string {
  const text = formatIpAddress(address);
  return address.length === 4 ? text : new URL(`http://[${text}]`).hostname.slice(1, -1);
}

function maskText(mask: Buffer): string {
  const bits = [...mask].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  return /^1*0*$/.test(bits) ? String(bits.lastIndexOf('1') + 1) : addressText(mask);
}

/** `DNS:example.com`, `IP:10.0.0.0/8` */
export function generalNameText(name: GeneralName, vocabulary: Vocabulary): string {
  switch (name.kind) {
    case 'dNSName':
      return `DNS:${name.text}`;
    case 'rfc822Name':
      return `email:${name.text}`;
    case 'uniformResourceIdentifier':
      return `URI:${name.text}`;
    case 'iPAddress':
      return `IP:${addressText(name.address)}${name.mask ? `/${maskText(name.mask)}` : ''}`;
    case 'directoryName':
      return `DN:${formatName(name.name.rdns, vocabulary)}`;
    case 'registeredID':
      return `OID:${name.oid}`;
    case 'otherName':
      return `${friendlyName(name.typeId, vocabulary)}:${briefDer(name.bytes, vocabulary).replace(/^\{(.*)\}$/s, '$1')}`;
    case 'x400Address':
    case 'ediPartyName':
      return `${name.kind}:${briefDer(name.bytes, vocabulary)}`;
  }
}

export function pointNameTexts(name: DistributionPointName | undefined, vocabulary: Vocabulary): string[] {
  if (name === undefined) return [];
  if ('fullName' in name) return name.fullName.map((each) => generalNameText(each, vocabulary));
  return [`under the issuer: ${formatName([name.relativeToIssuer], vocabulary)}`];
}
