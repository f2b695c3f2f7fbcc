/** Whether one name is within one subtree (RFC 5280 4.2.1.10). */

import type { Subtree } from '../x509/extensions/constraints';
import type { GeneralName } from '../x509/general-name';
import { isWithinName } from '../x509/name-comparison';

/** A wildcard can be partly inside. What is malformed, or of a form that has no rules, is unknown. */
export type Relation = 'inside' | 'partly' | 'outside' | 'unknown';

/** For a name and a subtree of one form. */
export function relate(name: GeneralName, { base, minimum, maximum }: Subtree): Relation {
  if (minimum !== 0 || maximum !== undefined) return 'unknown';
  if (name.kind === 'directoryName' && base.kind === name.kind) return where(isWithinName(name.name, base.name));
  if (name.kind === 'iPAddress' && base.kind === name.kind) return relateAddress(name.address, base.address, base.mask);
  if (!('text' in name && 'text' in base)) return 'unknown';
  switch (name.kind) {
    case 'dNSName':
      return relateDomain(canonical(name.text), canonical(base.text));
    case 'rfc822Name':
      return relateMailbox(name.text, base.text);
    case 'uniformResourceIdentifier':
      return relateUri(name.text, canonical(base.text));
  }
}

function where(isInside: boolean): Relation {
  return isInside ? 'inside' : 'outside';
}

function canonical(domain: string): string {
  return domain.toLowerCase().replace(/(?<=.)\.$/, '');
}

function isDomain(text: string): boolean {
  return text.length < 256 && /^[\w-]+(?:\.[\w-]+)*$/.test(text);
}

/** A base is one host; or after a dot, all those below it; or if it is empty, every host. */
function relateHost(host: string, base: string): Relation {
  if (!isDomain(host)) return 'unknown';
  if (base === '') return 'inside';
  if (!isDomain(base.replace(/^\./, ''))) return 'unknown';
  return where(base.startsWith('.') ? host.endsWith(base) : host === base);
}

/** Here a base also takes in the hosts below it. */
function relateDomain(domain: string, base: string): Relation {
  // No base has a "*", so any label that the base does not have can stand for it.
  const host = domain.replace(/^\*(?=\.)/, base.startsWith('a.') ? 'b' : 'a');
  const relation = relateHost(host, base);
  if (relation !== 'outside') return relation;
  if (host.endsWith(`.${base}`)) return 'inside';
  return domain === base.replace(/^[^.]+/, '*') ? 'partly' : 'outside';
}

/** The local part has an "@" only within quotes (RFC 5321 4.1.2). */
const MAILBOX = /^(?:"((?:[^"\\]|\\.)*)"|([^@"\x00- ]+))@([^@]+)$/;

function splitMailbox(text: string): { local: string; host: string } | undefined {
  const match = MAILBOX.exec(text);
  return match ? { local: match[2] ?? match[1].replace(/\\(.)/g, '$1'), host: canonical(match[3]) } : undefined;
}

function relateMailbox(text: string, base: string): Relation {
  const [mailbox, only] = [splitMailbox(text), splitMailbox(base)];
  if (!mailbox) return 'unknown';
  const relation = relateHost(mailbox.host, only?.host ?? canonical(base));
  return relation === 'inside' && only ? where(mailbox.local === only.local) : relation;
}

const URI_HOST = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?#@\\]*@)?([^/?#:]*)(?::\d*)?(?:[/?#]|$)/i;

/** A URI that has no host, or an address for one, must be refused. */
function relateUri(uri: string, base: string): Relation {
  const host = canonical(URI_HOST.exec(uri)?.[1] ?? '');
  return /^[\d.]+$/.test(host) ? 'unknown' : relateHost(host, base);
}

function relateAddress(address: Buffer, network: Buffer, mask: Buffer | undefined): Relation {
  if (!mask || !/^(?:ff)*(?:80|c0|e0|f0|f8|fc|fe)?(?:00)*$/.test(mask.toString('hex'))) return 'unknown';
  if (address.length !== network.length) return 'outside';
  return where(mask.every((bits, index) => ((address[index] ^ network[index]) & bits) === 0));
}
