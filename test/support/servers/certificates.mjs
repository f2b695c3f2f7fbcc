// A root, an intermediate and the certificates that the loopback servers and their clients use.
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import forge from 'node-forge';

const DAY = 86_400_000;

function newKey() {
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const pem = privateKey.export({ type: 'pkcs1', format: 'pem' });
  return { native: privateKey, pem, forge: forge.pki.privateKeyFromPem(pem) };
}

let serial = 0x10;

/** The half day keeps the count of whole days left the same, however soon or late a test reads it. */
function issue(name, key, issuer, { hosts, days = 30.5 } = {}) {
  const certificate = forge.pki.createCertificate();
  const subject = [
    { shortName: 'O', value: 'Acme, Inc.' },
    { shortName: 'CN', value: name },
  ];
  certificate.publicKey = forge.pki.setRsaPublicKey(key.forge.n, key.forge.e);
  certificate.serialNumber = (serial++).toString(16);
  certificate.validity = { notBefore: new Date(Date.now() - 9 * DAY), notAfter: new Date(Date.now() + days * DAY) };
  certificate.setSubject(subject);
  certificate.setIssuer(issuer?.subject ?? subject);
  const altNames = hosts?.map((host) => (/^\d/.test(host) ? { type: 7, ip: host } : { type: 2, value: host }));
  const names = hosts ? [{ name: 'subjectAltName', altNames }] : [];
  certificate.setExtensions([...names, { name: 'basicConstraints', cA: !hosts }]);
  certificate.sign((issuer?.key ?? key).forge, forge.md.sha256.create());
  return { subject, key, pem: forge.pki.certificateToPem(certificate).replaceAll('\r', '') };
}

/** Writes the files that clients need to the working directory, and gives the servers' options. */
export function makeCertificates() {
  const leafKey = newKey();
  const root = issue('Root', newKey());
  const middle = issue('Intermediate', newKey(), root);
  const leaf = (name, options) => issue(name, leafKey, middle, { hosts: [name, '127.0.0.1'], ...options }).pem;
  const client = issue('client', leafKey, root, { hosts: ['client.test'] }).pem;
  const locked = leafKey.native.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'sesame' });
  const files = { 'root.pem': root.pem, 'client.pem': client, 'client.key': leafKey.pem, 'locked.key': locked };
  for (const [name, text] of Object.entries({ ...files, 'other.key': root.key.pem })) writeFileSync(name, text);
  const sending = (...chain) => ({ key: leafKey.pem, cert: chain.join('') });
  return {
    root: root.pem,
    good: sending(leaf('localhost'), middle.pem),
    expired: sending(leaf('localhost', { days: -1 }), middle.pem),
    named: sending(leaf('named.test'), middle.pem),
    muddled: sending(leaf('localhost'), root.pem, client, middle.pem),
  };
}
