import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { PkiError } from '#engine/errors';
import { compress, decompress } from '#engine/scion/compression';

const piece = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' }), fc.constantFrom(1, 1, 2, 40));
const data = fc
  .array(piece, { minLength: 1, maxLength: 6 })
  .map((pieces) => Buffer.concat(pieces.map(([bytes, times]) => Buffer.alloc(bytes.length * times, bytes))));

/** Where each match of a block starts and ends in the output, and the output's length. */
function layoutOf(block) {
  const matches = [];
  let [at, length] = [0, 0];
  const extended = (nibble) => {
    let count = nibble;
    if (nibble === 15)
      do count += block[at];
      while (block[at++] === 255);
    return count;
  };
  for (;;) {
    const token = block[at++];
    const literals = extended(token >> 4);
    [at, length] = [at + literals, length + literals];
    if (at === block.length) return { matches, length };
    const offset = block.readUInt16LE(at);
    at += 2;
    matches.push({ offset, start: length, end: length + extended(token & 15) + 4 });
    length = matches.at(-1).end;
  }
}

test('any data comes back, and its block keeps the rules of the LZ4 format', () => {
  const property = fc.property(data, (bytes) => {
    const packet = compress(bytes);
    assert.deepEqual(decompress(packet), bytes);
    const { matches, length } = layoutOf(packet.subarray(4));
    assert.equal(length, bytes.length);
    for (const { offset, start, end } of matches) {
      assert.ok(offset > 0 && offset <= start, 'a match points into what came before');
      assert.ok(start <= length - 12 && end <= length - 5, 'a block ends with literals');
    }
  });
  fc.assert(property, { seed: 9, numRuns: 300 });
});

test('a damaged packet gives data of the stated length, or a typed error', () => {
  const property = fc.property(data, fc.nat(), fc.nat(255), (bytes, position, byte) => {
    const packet = compress(bytes);
    assert.throws(() => decompress(packet.subarray(0, position % packet.length)), PkiError);
    packet[position % packet.length] = byte;
    try {
      assert.equal(decompress(packet).length, packet.readUInt32LE());
    } catch (error) {
      assert.ok(error instanceof PkiError, error);
    }
  });
  fc.assert(property, { seed: 9, numRuns: 300 });
});

test('a match with no offset, one from before the start, and one that overruns are refused', () => {
  const packet = (match) => Buffer.from(`0a0000001061${match}506262626262`, 'hex');
  assert.equal(decompress(packet('0100')).toString(), 'aaaaabbbbb');
  for (const match of ['0000', '0200']) assert.throws(() => decompress(packet(match)), { code: 'INPUT INVALID' });
  const bomb = Buffer.from(`0a0000001f610100${'ff'.repeat(100_000)}00506262626262`, 'hex');
  assert.throws(() => decompress(bomb), { code: 'INPUT INVALID' });
});
