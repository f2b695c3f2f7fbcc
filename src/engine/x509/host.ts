/** Whether a certificate is for a host (RFC 6125 6). */

import { domainToASCII } from 'node:url';
import type { Certificate } from './certificate';
import { findExtension } from './extensions/extension';
import { formatIpAddress } from './general-name';
import { commonNames } from './name';

export function isForHost({ subject, extensions }: Certificate, host: string): boolean {
  const names = findExtension(extensions, 'subjectAltName') ?? [];
  const domains = names.flatMap((name) => (name.kind === 'dNSName' ? [name.text] : []));
  const addresses = names.flatMap((name) => (name.kind === 'iPAddress' ? [formatIpAddress(name.address)] : []));
  // The common name counts only when no alternative name is a host (6.4.4).
  const fallback = domains.length + addresses.length === 0 ? commonNames(subject) : [];
  const wanted = canonicalHost(host);
  // A common name, such as "Test Server", need not be a host name at all.
  if (wanted === '') return host !== '' && fallback.includes(host);
  return /^(\[.*|[\d.]+)$/.test(wanted)
    ? [...addresses, ...fallback].some((address) => canonicalHost(address) === wanted)
    : [...domains, ...fallback].some((pattern) => matchesDomain(pattern.toLowerCase(), wanted));
}

/** As in a URL: lower case, A-labels, IPv6 compressed and in brackets. Empty if it is no host. */
function canonicalHost(host: string): string {
  if (/[/\\?#%\s]/.test(host)) return '';
  return domainToASCII(host.includes(':') ? `[${host}]` : host).replace(/\.$/, '');
}

/** A wildcard is a whole leftmost label, stands for one label, and has two or more after it (6.4.3). */
function matchesDomain(pattern: string, domain: string): boolean {
  return pattern === domain || (/^\*\..+\./.test(pattern) && pattern === domain.replace(/^[^.]+/, '*'));
}
