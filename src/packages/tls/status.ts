/** A certificate as `tls::status` and the `-command` callback show it, which is in OpenSSL's words. */

export function statusFields(der: Uint8Array | undefined): Record<string, string> {
  if (der === undefined) return {};
  const certificate = new (process.getBuiltinModule('node:crypto').X509Certificate)(der);
  return {
    sha1_hash: certificate.fingerprint.replaceAll(':', ''),
    subject: inLdapOrder(certificate.subject),
    issuer: inLdapOrder(certificate.issuer),
    notBefore: certificate.validFrom,
    notAfter: certificate.validTo,
    serial: certificate.serialNumber,
    certificate: certificate.toString(),
  };
}

/** Node escapes a name as RFC 2253 does, but gives a part to a line, from the root down. */
function inLdapOrder(name = ''): string {
  const parts = name.split('\n').map((part) => part.split(' + ').reverse().join('+'));
  return parts.reverse().join(',');
}
