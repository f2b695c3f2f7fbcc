// The workloads of pki.tcl on bare node:crypto, with the same arguments and output.
import { createPrivateKey, createPublicKey, generateKeyPairSync, sign, verify, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const [name, folder, seconds] = process.argv.slice(2);
const slurp = (file) => readFileSync(join(folder, file), 'utf8');

const key = createPrivateKey(slurp('key.pem'));
const publicKey = createPublicKey(key);
const signatures = slurp('signatures.txt')
  .split(' ')
  .map((hex) => Buffer.from(hex, 'hex'));
const certificates = slurp('certificates.txt').split('|');
const message = (i) => Buffer.from(`message ${i}`);

const call = {
  sign: (i) => sign('sha256', message(i), key),
  verify: (i) => verify('sha256', message(i % signatures.length), publicKey, signatures[i % signatures.length]),
  parse_cert: (i) => new X509Certificate(certificates[i % certificates.length]).subject,
  generate: () => generateKeyPairSync('rsa', { modulusLength: 2048 }),
}[name];

const start = performance.now();
let calls = 0;
while (performance.now() - start < seconds * 1000) call(calls++);
console.log((performance.now() - start) / 1000 / calls);
