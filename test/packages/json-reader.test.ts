import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { JsonNumber, parseJson } from '#packages/json/reader';
import { TclError } from '#tcl/errors';

const settings = { seed: 8259, numRuns: 1000 };

function toPlain(node) {
  if (node instanceof JsonNumber) return Number(node.text);
  if (node instanceof Map) return Object.fromEntries(Array.from(node, ([name, member]) => [name, toPlain(member)]));
  return Array.isArray(node) ? node.map(toPlain) : node;
}

function outcome(parse, failure) {
  try {
    return { value: parse() };
  } catch (error) {
    if (error instanceof failure) return 'refused';
    throw error;
  }
}

test('members keep their order and numbers their text', () => {
  const members = parseJson('{"b": 1.50, "2": 18446744073709551617, "__proto__": "1", "1": null}');
  const expected = [
    ['b', new JsonNumber('1.50')],
    ['2', new JsonNumber('18446744073709551617')],
    ['__proto__', '1'],
    ['1', null],
  ];
  assert.deepEqual([...members], expected);
});

test('well-formed text reads as in JSON.parse', () => {
  const readsAlike = (text) => assert.deepEqual(toPlain(parseJson(text)), JSON.parse(text));
  fc.assert(fc.property(fc.json({ stringUnit: 'binary' }), readsAlike), settings);
});

test('damaged text is refused exactly when JSON.parse refuses it', () => {
  const insertions = fc.constantFrom('', ...'{}[]:,"\\-+.eE01u \n\f\u00a0x');
  const agrees = (text, place, removed, inserted) => {
    const at = place % (text.length + 1);
    const damaged = text.slice(0, at) + inserted + text.slice(at + removed);
    assert.deepEqual(
      outcome(() => toPlain(parseJson(damaged)), TclError),
      outcome(() => JSON.parse(damaged), SyntaxError),
    );
  };
  fc.assert(fc.property(fc.json(), fc.nat(), fc.nat(2), insertions, agrees), settings);
});

test('nesting is limited to 512 levels', () => {
  const nested = (depth) => '['.repeat(depth) + ']'.repeat(depth);
  assert.equal(JSON.stringify(parseJson(nested(512))), nested(512));
  assert.throws(() => parseJson(nested(513)), { errorCode: ['JSON', 'DEPTH'] });
});
