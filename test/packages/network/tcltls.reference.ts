import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pkish, tclsh } from '../../support/run';
import { manualExample, useServers } from '../../support/servers';

const { port } = useServers();

test("the example of pki's manual gives the same fields as under tclsh and tcltls", () => {
  const input = `${manualExample('localhost', port.tls)}; puts $status; puts $cert`;
  const [expected, actual] = [tclsh([], { input }), pkish([], { input })];
  assert.match(expected.stdout, /^O=Acme, Inc., CN=localhost$/m, expected.stderr);
  assert.equal(actual.stdout, expected.stdout, actual.stderr);
});
