// OpenSSH's keys, in both directions.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Workspace } from '../../support/pki-workspace';

const PASSWORD = 'pä€word';
const workspace = new Workspace();
const keygen = (words, ...more) => workspace.program(`ssh-keygen ${words}`, ...more);
const withoutComment = (line) => line.split(' ').slice(0, 2).join(' ');
const publicLine = (file) =>
  workspace.pkish(`puts [pki::export [pki::public_key [pki::load ${file} ${PASSWORD}]] -format openssh]`);

for (const type of ['rsa -b 2048', 'ecdsa -b 256', 'ecdsa -b 384', 'ecdsa -b 521', 'ed25519']) {
  test(`${type}: each reads what the other writes`, () => {
    const name = type.replace(' -b ', '');
    keygen(`-q -t ${type} -f ${name} -N`, '');
    const line = withoutComment(keygen(`-y -f ${name}`));
    workspace.write('rfc4716', keygen(`-e -f ${name}.pub`));
    for (const file of [name, `${name}.pub`, 'rfc4716']) {
      assert.equal(publicLine(file), line);
      assert.ok(
        workspace.pkish(`puts [pki::inspect [pki::load ${file}]]`).includes(keygen(`-l -f ${name}`).split(' ')[1]),
      );
    }
    for (const password of ['', PASSWORD]) {
      workspace.pkish(
        `pki::save ours [pki::export [pki::load ${name}] -format openssh -password {${password}}] -force`,
      );
      assert.equal(withoutComment(keygen('-y -f ours -P', password)), line);
    }
    // A signature shows that the private numbers came through too.
    workspace.pkish(`pki::save ours [pki::export [pki::load ${name}] -format openssh] -force; spill ${name}.txt hi`);
    keygen(`-Y sign -n file -f ours ${name}.txt`);
    workspace.write('signers', `me ${line}\n`);
    workspace.program('sh -c', `ssh-keygen -Y verify -n file -f signers -I me -s ${name}.txt.sig < ${name}.txt`);
  });
}

test('every cipher that OpenSSH has', () => {
  for (const cipher of workspace.program('ssh -Q cipher').split('\n')) {
    keygen(`-q -t ed25519 -a 2 -Z ${cipher} -f ${cipher} -N`, PASSWORD);
    assert.equal(publicLine(cipher), withoutComment(workspace.read(`${cipher}.pub`).toString()), cipher);
  }
});
