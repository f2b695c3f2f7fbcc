import assert from 'node:assert/strict';
import { generateKeyPairSync, sign } from 'node:crypto';
import { test } from 'node:test';
import fc from 'fast-check';
import { DerReader } from '#engine/der/reader';
import * as der from '#engine/der/writer';
import { attempt } from '#engine/errors';
import { decodePublicKeyInfo, encodePublicKeyInfo } from '#engine/keys/public-key';
import { decodeCertificate } from '#engine/x509/certificate';
import { buildExtension, encodeExtensions } from '#engine/x509/extensions/extension';
import { CA, certify, entry, makeCrl, party, verify } from '../../support/paths';
import { named, seeded } from '../../support/pki-engine';

const rootParty = party('root');
const root = certify(rootParty, rootParty, CA);
const parties = (count, name = (index) => `ca ${index}`) => Array.from({ length: count }, (_, i) => party(name(i)));

/** Each certifies each of the others. */
const mesh = (cas) => cas.flatMap((a) => cas.filter((b) => b !== a).map((b) => certify(a, b, CA)));

test('a pool of 210 mutually cross-signed certificates', async (t) => {
  const cas = parties(15);
  const pool = mesh(cas);
  const leaf = certify(party('leaf'), cas[0]);
  const wayOut = certify(cas[14], rootParty, CA);

  await t.test('with no way out is a loop', () => assert.equal(verify(leaf, [root], pool).reason, 'issuer_loop'));

  await t.test('hides neither the way out nor what is wrong with it', () => {
    assert.equal(verify(leaf, [root], [...pool, wayOut]).chain.length, 4);
    const expired = certify(cas[0], rootParty, CA, { notAfter: 1 });
    assert.equal(verify(leaf, [root], [...pool, expired]).reason, 'expired');
    assert.equal(verify(leaf, [root], [...pool, expired, wayOut]).reason, 'ok');
    assert.equal(verify(leaf, [root], [...pool, certify(cas[1], party('root'), CA)]).reason, 'bad_signature');
    const crls = [makeCrl(cas[0], { entries: [entry(leaf)] })];
    assert.equal(verify(leaf, [root], [...pool, wayOut], { crls }).reason, 'revoked');
  });

  await t.test('in which every path fails ends at the budget', () => {
    const strictRoot = certify(rootParty, rootParty, { basicConstraints: { isCa: true, pathLength: 1 } });
    const { reason, fault } = verify(leaf, [strictRoot], [...pool, wayOut]);
    assert.equal(reason, 'budget_exceeded');
    assert.match(fault.message({ nameOf: () => 'cn' }), /250000 search steps .*"CN=root" limits the number of CAs/);
  });
});

test('a small mesh is searched to its end', () => {
  const cas = parties(6);
  const pool = [...mesh(cas), certify(cas[5], rootParty, CA)];
  assert.equal(verify(certify(party('leaf'), cas[0]), [root], pool, { crls: [] }).reason, 'crl_missing');
});

test('200 keys of one name end at the budget, but do not hide a short path', () => {
  const cas = parties(200, () => 'same');
  const ring = cas.map((ca, index) => certify(ca, cas[(index + 1) % cas.length], CA));
  const leaf = certify(party('leaf'), cas[0]);
  assert.equal(verify(leaf, [root], ring).reason, 'budget_exceeded');
  assert.equal(verify(leaf, [root], [...ring, certify(cas[1], rootParty, CA)]).reason, 'ok');
});

test('a chain of 200 is valid', () => {
  const cas = parties(200);
  const pool = cas.map((ca, index) => certify(ca, cas[index + 1] ?? rootParty, CA));
  const { reason, chain } = verify(certify(party('leaf'), cas[0]), [root], pool);
  assert.deepEqual([reason, chain.length], ['ok', 202]);
});

test('thousands of names against thousands of constraints end at the budget', () => {
  const names = Array.from({ length: 2000 }, (_, index) => ({ kind: 'dNSName', text: `${index}.test` }));
  const nameConstraints = { permitted: names.map((base) => ({ base, minimum: 0 })) };
  const anchor = certify(rootParty, rootParty, { ...CA, nameConstraints });
  assert.equal(verify(certify(party('x'), rootParty, { subjectAltName: names }), [anchor]).reason, 'budget_exceeded');
});

test('a path is found in any pool that has one', () => {
  const cas = [rootParty, party('root'), party('a'), party('a'), party('b')];
  const links = cas.flatMap((subject) =>
    cas.flatMap((issuer) =>
      [100, 1].map((notAfter) => ({ subject, issuer, certificate: certify(subject, issuer, CA, { notAfter }) })),
    ),
  );
  const leaf = certify(party('leaf'), cas[4]);
  const property = fc.property(fc.array(fc.constantFrom(...links), { maxLength: 24, size: 'max' }), (pool) => {
    const certified = new Set([rootParty]);
    for (const trusted of certified) {
      for (const { subject, issuer, certificate } of pool) {
        if (issuer === trusted && certificate.notAfter === 100) certified.add(subject);
      }
    }
    const intermediates = pool.map(({ certificate }) => certificate);
    assert.equal(verify(leaf, [root], intermediates).reason === 'ok', certified.has(cas[4]));
  });
  fc.assert(property, seeded);
});

test('a DSA key inherits its parameters', () => {
  const { publicKey, privateKey } = generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 });
  const whole = decodePublicKeyInfo(new DerReader(publicKey.export({ type: 'spki', format: 'der' }))).key;
  const bare = { ...whole, algorithm: { oid: whole.algorithm.oid } };
  const algorithm = der.sequence(der.oid('2.16.840.1.101.3.4.3.2'));
  const signedWithDsa = (subject, issuer, key) => {
    const body = der.sequence(
      der.element(0xa0, [der.integer(2)]),
      der.integer(1),
      algorithm,
      named(issuer).der,
      der.sequence(der.time(0), der.time(100)),
      named(subject).der,
      encodePublicKeyInfo(key),
      der.element(0xa3, [encodeExtensions([buildExtension('basicConstraints', true, CA.basicConstraints)])]),
    );
    return decodeCertificate(der.sequence(body, algorithm, der.bitString(sign('sha256', body, privateKey))));
  };
  const upper = certify({ name: named('upper'), key: whole }, rootParty, CA);
  const leaf = signedWithDsa('leaf', 'lower', bare);
  assert.equal(verify(leaf, [root], [upper, signedWithDsa('lower', 'upper', bare)]).reason, 'ok');
  const orphan = certify({ name: named('lower'), key: bare }, rootParty, CA);
  assert.equal(verify(leaf, [root], [orphan]).reason, 'bad_signature');
});

test('a damaged certificate never verifies', () => {
  const original = certify(party('leaf'), rootParty, {
    keyUsage: 96,
    subjectAltName: [{ kind: 'directoryName', name: named('x') }],
    cRLDistributionPoints: [{ name: { relativeToIssuer: named('y').rdns[0] }, reasons: 6 }],
  });
  assert.equal(verify(original, [root]).reason, 'ok');
  const property = fc.property(fc.nat(original.der.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
    const copy = Buffer.from(original.der);
    copy[index] ^= bits;
    const damaged = attempt(() => decodeCertificate(copy));
    if (damaged) assert.match(verify(damaged, [root]).fault.message({ nameOf: String, findOid: String }), /: /);
  });
  fc.assert(property, { ...seeded, numRuns: 3000 });
});
