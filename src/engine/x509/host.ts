/** Whether a certificate is for a host (RFC 6125 6). */

import { domainToASCII } from 'node:url';
import type { Certificate } from './certificate';
import { findExtension } from './extensions/extension';
import { formatIpAddress, type GeneralName } from './general-name';
import { commonNames } from './name';

export function isForHost(certificate: Certificate, host: string): boolean {
  const wanted = canonicalHost(host);
  // A common name, such as "Test Server", need not be a host name at all.
  if (wanted === '') return host !== '' && fallbackNames(certificate).includes(host);
  const names = [...alternativeNames(certificate), ...commonNamesAsHosts(certificate)];
  return isAddress(wanted)
    ? names.some((name) => name.kind === 'iPAddress' && addressText(name.address) === wanted)
    : names.some((name) => name.kind === 'dNSName' && matchesDomain(name.text.toLowerCase(), wanted));
}

/** The hosts that a certificate is for, to show to a person. */
export function hostNames(certificate: Certificate): string[] {
  const alternatives = alternativeNames(certificate).flatMap((name) => {
    return name.kind === 'dNSName' ? [name.text] : name.kind === 'iPAddress' ? [addressText(name.address)] : [];
  });
  return [...alternatives, ...fallbackNames(certificate)];
}

/** The common names by which `isForHost` would accept a certificate, in the form of alternative names. */
export function commonNamesAsHosts(certificate: Certificate): GeneralName[] {
  const hosts = fallbackNames(certificate).map(canonicalHost);
  return hosts
    .filter((host) => host !== '')
    .map((host) =>
      isAddress(host) ? { kind: 'iPAddress', address: addressBytes(host) } : { kind: 'dNSName', text: host },
    );
}

function alternativeNames({ extensions }: Certificate): readonly GeneralName[] {
  return findExtension(extensions, 'subjectAltName') ?? [];
}

/** The common name counts only when there is no alternative name (6.4.4). */
function fallbackNames(certificate: Certificate): string[] {
  return alternativeNames(certificate).length === 0 ? commonNames(certificate.subject) : [];
}

/** Lower case, A-labels, no final dot, IPv6 compressed. Empty if it is no host. */
function canonicalHost(host: string): string {
  if (/[/\\?#%\s]/.test(host)) return '';
  if (host.includes(':')) return domainToASCII(`[${host.replace(/^\[(.*)\]$/, '$1')}]`).slice(1, -1);
  const ascii = domainToASCII(host).replace(/\.$/, '');
  // URLs also take 0x7f.1 and 010.0.0.1 for addresses, but programs disagree on which.
  return isAddress(ascii) && ascii !== host ? '' : ascii;
}

function isAddress(canonical: string): boolean {
  return /:|^[\d.]+$/.test(canonical);
}

function addressText(address: Buffer): string {
  return canonicalHost(formatIpAddress(address));
}

function addressBytes(canonical: string): Buffer {
  if (!canonical.includes(':')) return Buffer.from(canonical.split('.').map(Number));
  const [head, tail = ''] = canonical
    .split('::')
    .map((half) => half.replace(/([^:]+):?/g, (_, group) => group.padStart(4, '0')));
  return Buffer.from(head + tail.padStart(32 - head.length, '0'), 'hex');
}

/** A wildcard is a whole leftmost label, stands for one label, and has two or more after it (6.4.3). */
function matchesDomain(pattern: string, domain: string): boolean {
  return pattern === domain || (/^\*\..+\../.test(pattern) && pattern === domain.replace(/^[^.]+/, '*'));
}
