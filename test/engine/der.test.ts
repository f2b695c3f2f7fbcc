import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { type Decoder, DerReader } from '#engine/der/reader';
import { Tag } from '#engine/der/tags';
import { parseGeneralizedTime, parseUtcTime } from '#engine/der/time';
import * as der from '#engine/der/writer';
import { seeded } from '../support/pki-engine';

function roundTrips<T>(name: string, values: fc.Arbitrary<T>, encode: (value: T) => Buffer, decode: Decoder<T>): void {
  test(`${name} read back as they were written`, () => {
    const property = fc.property(values, (value) => assert.deepEqual(decode(new DerReader(encode(value))), value));
    fc.assert(property, seeded);
  });
}

const oids = fc
  .tuple(fc.constantFrom('0.0', '1.39', '2.5', '2.999'), fc.array(fc.bigInt(0n, 2n ** 130n)))
  .map(([root, arcs]) => [root, ...arcs].join('.'));
const buffers = fc.nat(70_000).map((length) => Buffer.alloc(length, length));
const times = fc.integer({ min: -62_167_219_200, max: 253_402_300_799 });
const texts = fc.string({ unit: 'grapheme' });

roundTrips('integers', fc.bigInt(), der.integer, (reader) => reader.integer());
roundTrips('OIDs', oids, der.oid, (reader) => reader.oid());
roundTrips('octet strings', buffers, der.octets, (reader) => reader.octets());
roundTrips('named bits', fc.nat(511), der.namedBits, (reader) => reader.namedBits());
roundTrips('times', times, der.time, (reader) => reader.time());
roundTrips('texts', texts, der.text.bind(null, Tag.UTF8String), (reader) => reader.text());

test('integers take the fewest bytes', () => {
  const encoded = [0, 127, 128, -128, -129].map((value) => der.integer(value).toString('hex'));
  assert.deepEqual(encoded, ['020100', '02017f', '02020080', '020180', '0202ff7f']);
});

test('an element with a padded length is given as it was read', () => {
  const padded = Buffer.from('30820003020105', 'hex');
  const read = new DerReader(padded).capture((reader) => reader.sequence((fields) => fields.count()));
  assert.deepEqual(read, [5, padded]);
});

for (const [problem, hex, code] of [
  ['no length', '30', 'DER TRUNCATED'],
  ['a length beyond the input', '3084ffffffff', 'DER TRUNCATED'],
  ['a field longer than its parent', '300306022a03', 'DER TRUNCATED'],
  ['an indefinite length', '308006012a0000', 'DER MALFORMED'],
  ['a field too many', '300506012a0500', 'DER MALFORMED'],
  ['an unfinished OID', '300306018a', 'DER MALFORMED'],
  ['a padded OID', '300506032a8001', 'DER MALFORMED'],
]) {
  test(`${problem} is refused`, () => {
    assert.throws(() => new DerReader(Buffer.from(hex, 'hex')).sequence((fields) => fields.oid()), { code });
  });
}

test('older forms of time are read, and impossible dates refused', () => {
  assert.equal(parseUtcTime('7001010100Z'), 3600);
  assert.equal(parseUtcTime('700101010000+0100'), 0);
  assert.equal(parseGeneralizedTime('19700101000001.5Z'), 1);
  for (const text of ['230229000000Z', '231301000000Z', '230101250000Z', '230101000000', '']) {
    assert.throws(() => parseUtcTime(text), { code: 'TIME INVALID' });
  }
});
