import assert from 'node:assert/strict';
import { test } from 'node:test';
import { languageCommands } from '#tcl/commands/index';
import { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { str } from '#tcl/values/value';

const HANDLER = `
  set log {}
  proc handler {method id args} {
    if {$method eq "initialize"} {return {initialize finalize watch read}}
    lappend ::log $method {*}$args
    return x
  }`;

function family(): { parent: Interp; child: Interp; printed: string[] } {
  const printed: string[] = [];
  const parent = new Interp({ stdout: (text) => printed.push(text) });
  const child = new Interp({}, parent);
  for (const declaration of Object.values(languageCommands).flat()) {
    for (const interp of [parent, child]) interp.define(declaration);
  }
  return { parent, child, printed };
}

const run = (interp: Interp, script: string): string => str(interp.eval(script));

test("a child has its parent's standard channels, and closing them leaves the parent's open", () => {
  const { parent, child, printed } = family();
  run(child, 'puts one; close stdout');
  child.close();
  run(parent, 'puts two');
  assert.deepEqual(printed, ['one\n', 'two\n']);
});

test('a shared channel closes with its last holder, and each holder has its own event script', () => {
  const { parent, child } = family();
  const name = run(parent, `${HANDLER}; chan create read handler`);
  parent.service(Channels).share(name, child);
  run(parent, `fileevent ${name} readable {lappend log parent}`);
  run(child, `fileevent ${name} readable {set heard 1}`);
  run(parent, `chan postevent ${name} read; close ${name}`);
  assert.equal(run(child, 'set heard'), '1');
  assert.equal(run(parent, 'set log'), 'watch read parent');
  child.close();
  assert.equal(run(parent, 'set log'), 'watch read parent watch {} finalize');
});

test('a transferred channel keeps a name of its own, and fails once its handler is gone', () => {
  const { parent, child } = family();
  const name = run(child, `${HANDLER}; chan create read handler`);
  child.service(Channels).transfer(name, parent);
  assert.equal(run(child, 'chan names rc*'), '');
  assert.notEqual(run(parent, `${HANDLER}; chan create read handler`), name);
  assert.equal(run(parent, `read ${name} 1`), 'x');
  child.close();
  assert.throws(() => run(parent, `read ${name} 1`), /Owner lost/);
});

test('waiting in one interpreter serves the timers of all that are left', () => {
  const { parent, child } = family();
  run(child, 'proc bgerror message {set ::failure $message}; after 0 {error oops}');
  assert.equal(run(parent, 'after info'), '');
  run(parent, 'after 1 {set done 1}; vwait done; update');
  assert.equal(run(child, 'set failure'), 'oops');
  run(child, 'after 0 {set ran 1}; after idle {set ran 1}');
  child.close();
  assert.throws(() => run(parent, 'vwait never'), /would wait forever/);
  assert.equal(child.hasVar('ran'), false);
});
