/** What the rules ask about a certificate. */

import { DerReader } from '../der/reader';
import { constructed, Tag } from '../der/tags';
import { isAscii } from '../der/text';
import { type DerNode, decodeTree } from '../der/tree';
import { PURPOSES } from '../paths/purposes';
import { findNameByLook } from '../x509/alternative-names';
import { type Certificate, isCa } from '../x509/certificate';
import type { ExtensionName, ExtensionValues } from '../x509/extensions/codecs';
import { type KeyUsage, keyUsageMask } from '../x509/extensions/constraints';
import { findExtension } from '../x509/extensions/extension';
import type { GeneralName } from '../x509/general-name';
import { commonNames } from '../x509/name';
import { findSignatureAlgorithm } from '../x509/signature-algorithms';
import type { Signed } from '../x509/signed';

export const has = <Name extends ExtensionName>(
  { extensions }: Certificate,
  name: Name,
): ExtensionValues[Name] | undefined => findExtension(extensions, name);
export const isCritical = ({ extensions }: Certificate, name: ExtensionName): boolean =>
  extensions.some((extension) => extension.name === name && extension.critical);
export const allows = (certificate: Certificate, ...usages: KeyUsage[]): boolean =>
  ((has(certificate, 'keyUsage') ?? 0) & keyUsageMask(usages)) !== 0;

/** The problem with the first of some items that has one. */
export function first<Item>(
  items: readonly Item[] | undefined,
  find: (item: Item) => string | false | undefined,
): string | undefined {
  return items?.map(find).find(Boolean) || undefined;
}

export function hostsOf(certificate: Certificate): GeneralName[] {
  return (has(certificate, 'subjectAltName') ?? []).filter(({ kind }) => kind === 'dNSName' || kind === 'iPAddress');
}

/** One that does not state its purposes is taken for a server's if it names a host. */
export function isServer(certificate: Certificate): boolean {
  const namesHost = (): boolean =>
    hostsOf(certificate).length > 0 ||
    commonNames(certificate.subject).some((name) => /^\S+\.\S+$|^localhost$/.test(name) && !name.includes('@'));
  return !isCa(certificate) && (has(certificate, 'extKeyUsage')?.includes(PURPOSES.serverAuth.oid) ?? namesHost());
}

export function nameProblem(name: GeneralName): string | false {
  if (!('text' in name))
    return (
      name.kind === 'otherName' && name.bytes[0] !== constructed(0) && 'the value of an otherName lacks its field [0]'
    );
  // What is wrong with a wildcard is another rule's to say.
  const text = name.kind === 'dNSName' ? name.text.replaceAll('*', 'a') : name.text;
  const isSound =
    name.kind === 'uniformResourceIdentifier'
      ? /^[a-z][a-z\d+.-]*:[!-~]+$/i.test(text)
      : isAscii(text) && !text.endsWith('.') && findNameByLook(text)?.kind === name.kind;
  return !isSound && `"${name.text}" is not a valid ${name.kind}`;
}

/** The elements of a name or of the validity, whose types a parsed certificate does not keep. */
export function leavesOf(nodes: readonly DerNode[], leaves: DerNode[] = []): DerNode[] {
  for (const node of nodes) {
    if (node.children) leavesOf(node.children, leaves);
    else leaves.push(node);
  }
  return leaves;
}

export function timesOf({ signedBytes }: Certificate): DerNode[] {
  const fields = new DerReader(new DerReader(signedBytes).contents(Tag.SEQUENCE));
  // The algorithm and the issuer come before the validity.
  while (!fields.has(Tag.SEQUENCE)) fields.element();
  fields.element();
  fields.element();
  const validity = fields.element();
  return leavesOf(decodeTree(validity));
}

/** MD2 and MD4 are too old for the engine to check, but it can still say so. */
export function weakDigestOf({ signatureAlgorithm }: Signed): string | undefined {
  const digest =
    { '1.2.840.113549.1.1.2': 'md2', '1.2.840.113549.1.1.3': 'md4' }[signatureAlgorithm.oid] ??
    findSignatureAlgorithm(signatureAlgorithm)?.digest;
  return digest === 'sha1' ? 'SHA-1' : digest?.startsWith('md') ? digest.toUpperCase() : undefined;
}
