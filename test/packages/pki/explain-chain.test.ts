import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { encodePemBody, formatPemBlock } from '#engine/pem/blocks';
import { CA, certify, entry, makeCrl, party } from '../../support/paths';
import { pkish, root, scratchFolder } from '../../support/run';

test('examples/explain-chain.pki', () => {
  const cwd = scratchFolder();
  const write = (file, label, ...objects) =>
    writeFileSync(
      join(cwd, file),
      objects.map(({ der }) => formatPemBlock({ label, body: encodePemBody(der) })).join(''),
    );
  const [top, ca, server] = ['Root', 'Sub\x1b', 'a.test'].map(party);
  const leaf = certify(server, ca);
  write('root.pem', 'CERTIFICATE', certify(top, top, CA));
  write('chain.pem', 'CERTIFICATE', leaf, certify(ca, top, CA));
  write('crls.pem', 'X509 CRL', makeCrl(top), makeCrl(ca, { entries: [entry(leaf)] }));
  const explain = (...options) => {
    const { status, stdout, stderr } = pkish([join(root, 'examples/explain-chain.pki'), 'chain.pem', ...options], {
      cwd,
    });
    return `${status} ${stdout}${stderr}`;
  };

  assert.deepEqual(explain('-trust', 'root.pem', '-time', '50', '-host', 'a.test').split('\n'), [
    '0 CN=a.test (until 1970-01-01)',
    '  CN=Sub? (until 1970-01-01)',
    '    CN=Root (until 1970-01-01)',
    'ok: "CN=a.test" is valid, and leads to the trusted CA "CN=Root"',
    '',
  ]);
  assert.match(explain(), /^1 .*\nissuer_missing: "CN=Root", the issuer of/s);
  assert.match(explain('-trust', 'root.pem', '-time', '50', '-crls', 'crls.pem'), /^1 .*\nrevoked: "CN=a.test"/s);
});
