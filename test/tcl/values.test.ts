import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parseScript } from '#tcl/syntax/parser';
import { dict } from '#tcl/values/dict';
import { formatList, list } from '#tcl/values/list';
import { parseList } from '#tcl/values/list-syntax';
import { formatDouble, toNumber } from '#tcl/values/numbers';
import { appendText, textLength, textSlice } from '#tcl/values/text';

const holds = (...args) => fc.assert(fc.property(...args), { seed: 1, numRuns: 150 });
const awkwardText = fc.string({ unit: fc.constantFrom(...'ab {}[]"\\$;#\n\t\0é'), maxLength: 8 });

test('a list reads back as its elements, both as a list and as a command', () => {
  holds(fc.array(awkwardText, { minLength: 1 }), (elements) => {
    const text = formatList(elements);
    assert.deepEqual(parseList(text), elements);
    assert.deepEqual(
      parseScript(text).commands.map(({ words }) => words.map((word) => word.literal)),
      [elements],
    );
  });
});

test('a double reads back as itself', () => {
  holds(fc.double(), (value) => assert.equal(toNumber(formatDouble(value)).value, value));
});

/** Applies each step to the newest version or, now and then, an older one, beside a model that copies. */
function everyVersionKeepsItsValue(first, step, check) {
  const steps = fc.array(fc.tuple(fc.option(fc.nat(), { freq: 2 }), fc.nat(2), fc.nat(24), fc.nat()), {
    size: 'large',
  });
  holds(steps, (choices) => {
    const versions = [first];
    for (const [older, ...choice] of choices) {
      const isOlder = older !== null && older % 4 === 0;
      versions.push(step(versions[isOlder ? older % versions.length : versions.length - 1], ...choice));
    }
    for (const version of versions) check(version);
  });
}

test('writing to a list changes no other version of it', () => {
  everyVersionKeepsItsValue(
    [list(Array(20).fill('x')), Array(20).fill('x')],
    ([actual, model], action, index, value) => {
      if (action === 0 && value % 3 === 0) return [actual, actual.items()];
      if (action === 0 && value % 3 === 1) return [actual.prepend(value), [value, ...model]];
      if (action === 0) {
        const [start, end] = [index % 2, Math.max(model.length - (index % 3), 0)];
        return [actual.range(start, end), model.slice(start, end)];
      }
      return index < model.length
        ? [actual.with(index, value), model.with(index, value)]
        : [actual.append(value), [...model, value]];
    },
    ([actual, model]) => assert.deepEqual(actual.slice(), model),
  );
});

test('writing to a dict changes no other version of it', () => {
  everyVersionKeepsItsValue(
    [dict({}), new Map()],
    ([actual, model], action, key, value) => {
      const copy = new Map(model);
      if (action > 0) return [actual.with(`${key}`, value), copy.set(key, value)];
      copy.delete(key);
      return [actual.without(key), copy];
    },
    ([actual, model]) => assert.deepEqual([actual.size, actual.entries()], [model.size, [...model]]),
  );
});

test('appending to a text changes no other version of it', () => {
  everyVersionKeepsItsValue(
    ['', ''],
    ([actual, model], _, __, value) => {
      const more = `${value}`.repeat(value % 40);
      return [appendText(actual, more), model + more];
    },
    ([actual, model]) => {
      assert.equal(textLength(actual), model.length);
      assert.equal(textSlice(actual, model.length >> 1, model.length), model.slice(model.length >> 1));
    },
  );
});
