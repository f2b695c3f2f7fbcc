import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pkish, run, scratchFolder } from './run';

export const MODULE = '/usr/lib/softhsm/libsofthsm2.so';
export const PIN = '271828';

/** A SoftHSM token labelled "test", in a new folder. */
export function newToken() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'tokens'));
  writeFileSync(join(cwd, 'softhsm.conf'), `directories.tokendir = ${join(cwd, 'tokens')}\n`);
  const env = { SOFTHSM2_CONF: join(cwd, 'softhsm.conf'), PKCS11_MODULE: MODULE, TOKEN_LABEL: 'test' };
  const succeed = ({ status, stdout, stderr }) => {
    assert.equal(status, 0, stdout + stderr);
    return stdout.trimEnd();
  };
  const tool = (...command) => succeed(run(command, { cwd, env }));
  tool('softhsm2-util', '--init-token', '--free', '--label', 'test', '--pin', PIN, '--so-pin', '314159');
  const start = (args) => pkish(args, { cwd, env, input: `${PIN}\n${PIN}0\n`, detached: true });
  const prelude = `package require pki::pkcs11; namespace path ::pki::pkcs11
    set h [loadmodule ${MODULE}]; set slot [lindex [listslots $h] 0 0]; set pin ${PIN}
    proc failure {script} {catch {uplevel 1 $script} message; return $message}\n`;
  return {
    cwd,
    tool,
    start,
    pkish: (...args) => succeed(start(args)),
    eval: (script) => succeed(start(['-e', prelude + script])),
  };
}
