import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { DerReader } from '#engine/der/reader';
import * as der from '#engine/der/writer';
import { attempt } from '#engine/errors';
import { decodeCrl } from '#engine/x509/crl';
import { keyUsageMask } from '#engine/x509/extensions/constraints';
import { REVOCATION_REASONS } from '#engine/x509/extensions/crl-extensions';
import { encodeDistributionPoint } from '#engine/x509/extensions/references';
import { encodeGeneralNames } from '#engine/x509/general-name';
import { issueCrl } from '#engine/x509/issue-crl';
import { buildName } from '#engine/x509/name';
import { CA, certify, entry, extension, makeCrl, party, verify } from '../../support/paths';
import { named, seeded } from '../../support/pki-engine';

const [top, ca, holder] = ['root', 'ca', 'leaf'].map(party);
const root = certify(top, top, CA);
const sub = certify(ca, top, CA);
const leaf = certify(holder, ca);
const topCrl = makeCrl(top);
const SIGNER = { keyUsage: keyUsageMask(['cRLSign']) };

/** The root's CRL and the CA's certificate are always given. */
const status = (certificate, crls, pool = []) =>
  verify(certificate, [root], [sub, ...pool], { crls: [topCrl, ...crls] }).reason;

const directory = ({ name }) => [{ kind: 'directoryName', name }];
const url = (text) => ({ fullName: [{ kind: 'uniformResourceIdentifier', text }] });
const withPoints = (...points) => certify(holder, ca, { cRLDistributionPoints: points });
const reason = (name) => extension('2.5.29.21', Buffer.of(10, 1, REVOCATION_REASONS.indexOf(name)), false);
const issuedBy = (issuer) => extension('2.5.29.29', encodeGeneralNames(directory(issuer), 0x30));
const deltaOf = (base) => extension('2.5.29.27', der.integer(base));

const scope = (...fields) => extension('2.5.29.28', der.sequence(...fields));
const at = (name) => new DerReader(encodeDistributionPoint({ name })).contents(0x30);
const onlyReasons = (mask) => der.namedBits(mask, 0x83);
const [ONLY_USERS, ONLY_CAS, INDIRECT, ONLY_ATTRIBUTES] = [1, 2, 4, 5].map((tag) => Buffer.of(0x80 | tag, 1, 0xff));
const scoped = (...fields) => makeCrl(ca, { extensions: [scope(...fields)] });

test('serial numbers are compared whole, with their sign', () => {
  const serials = [-1n, 255n, 2n ** 158n + 1n, 2n ** 157n + 1n];
  for (const serialNumber of serials) {
    const crl = makeCrl(ca, { entries: [entry({ serialNumber })] });
    const revoked = serials.filter((n) => status(certify(holder, ca, {}, { serialNumber: n }), [crl]) === 'revoked');
    assert.deepEqual(revoked, [serialNumber]);
  }
});

test('a CRL that cannot be understood covers nothing', () => {
  const unknown = (critical) => extension('1.2.3', der.NULL, critical);
  const other = { serialNumber: 0n };
  assert.equal(
    status(leaf, [makeCrl(ca, { extensions: [unknown(false)], entries: [entry(other, unknown(false))] })]),
    'ok',
  );
  for (const contents of [
    { extensions: [unknown(true)] },
    { extensions: [unknown(false), unknown(false)] },
    { entries: [entry(other, unknown(true))] },
    { entries: [entry(other, issuedBy(top)), entry(leaf)] },
  ]) {
    assert.equal(status(leaf, [makeCrl(ca, contents)]), 'crl_invalid');
  }
});

test('a CRL with no nextUpdate serves, with a warning', () => {
  const { reason, warnings } = verify(sub, [root], [], { crls: [makeCrl(top, { to: null })] });
  assert.deepEqual([reason, warnings.length], ['ok', 1]);
});

test('a CRL for one distribution point covers only the certificates that name it', () => {
  const crls = [scoped(at(url('http://ca.test/1')))];
  assert.equal(status(withPoints({ name: url('HTTP://CA.test:80/1') }), crls), 'ok');
  assert.equal(status(withPoints({ name: url('http://ca.test/2') }), crls), 'crl_missing');
  assert.equal(status(leaf, crls), 'crl_missing');
  assert.equal(status(leaf, [scoped(at({ fullName: directory(ca) }))]), 'ok');
});

test('a relative name goes on from the CRL issuer', () => {
  const relative = { relativeToIssuer: named('part').rdns[0] };
  const full = { fullName: directory({ name: buildName([...ca.name.rdns, relative.relativeToIssuer]) }) };
  for (const name of [relative, full]) {
    for (const published of [relative, full]) assert.equal(status(withPoints({ name }), [scoped(at(published))]), 'ok');
  }
  assert.equal(
    status(withPoints({ name: { fullName: directory(party('part')) } }), [scoped(at(relative))]),
    'crl_missing',
  );
});

test('a CRL may be for CAs or for end entities alone', () => {
  const kinds = [leaf, certify(holder, ca, CA)];
  const covered = (flag) => kinds.map((certificate) => status(certificate, [scoped(flag)]) === 'ok');
  assert.deepEqual([ONLY_USERS, ONLY_CAS, ONLY_ATTRIBUTES].flatMap(covered), [true, false, false, true, false, false]);
});

test('CRLs for some reasons must add up to all', () => {
  const [compromise, others] = [0x006, 0x1f8];
  assert.equal(status(leaf, [scoped(onlyReasons(compromise))]), 'crl_missing');
  assert.equal(status(leaf, [scoped(onlyReasons(compromise)), scoped(onlyReasons(others))]), 'ok');
  const partial = makeCrl(ca, { extensions: [scope(onlyReasons(others))], entries: [entry(leaf)] });
  assert.equal(status(leaf, [partial]), 'revoked');
  const split = withPoints({ name: url('a:1'), reasons: compromise }, { name: url('a:2'), reasons: others });
  assert.equal(status(split, [scoped(at(url('a:1')))]), 'crl_missing');
  assert.equal(status(split, [scoped(at(url('a:1'))), scoped(at(url('a:2')))]), 'ok');
});

test('a separate signer needs cRLSign, and a good path to the same anchor', () => {
  const signer = party('ca');
  const crls = [makeCrl(signer)];
  const certificate = certify(signer, top, SIGNER);
  assert.equal(status(leaf, crls, [certificate]), 'ok');
  assert.equal(status(leaf, [makeCrl(signer, { entries: [entry(leaf)] })], [certificate]), 'revoked');
  assert.equal(status(leaf, [...crls, makeCrl(top, { entries: [entry(certificate)] })], [certificate]), 'crl_invalid');
  assert.equal(status(leaf, crls, [certify(signer, top, { keyUsage: 1 })]), 'crl_invalid');
  assert.equal(status(leaf, crls, [certify(signer, top, SIGNER, { notAfter: 1 })]), 'crl_invalid');
  const other = party('other root');
  const options = { crls: [topCrl, makeCrl(other), ...crls] };
  const pool = [sub, certify(signer, other, SIGNER)];
  assert.equal(verify(leaf, [root, certify(other, other, CA)], pool, options).reason, 'crl_invalid');
});

test("after a key rollover, either key's CRL covers what both issued", () => {
  const next = party('ca');
  const rollover = certify(next, ca, CA);
  for (const certificate of [leaf, certify(holder, next)]) {
    for (const signer of [ca, next]) assert.equal(status(certificate, [makeCrl(signer)], [rollover]), 'ok');
  }
  const crls = [makeCrl(next, { number: 9 }), makeCrl(ca, { entries: [entry(rollover, reason('certificateHold'))] })];
  assert.equal(status(certify(holder, next), crls, [rollover]), 'revoked');
});

test('a CA cannot appoint the signer of its own status', () => {
  const usurper = party('root');
  const options = { crls: [makeCrl(usurper), makeCrl(ca)] };
  assert.equal(verify(leaf, [root], [sub, certify(usurper, ca, SIGNER)], options).reason, 'crl_invalid');
});

test('indirect CRLs', () => {
  const agent = party('agent');
  const delegation = { cRLDistributionPoints: [{ crlIssuer: directory(agent) }] };
  const delegated = certify(holder, ca, delegation);
  const pool = [certify(agent, top, SIGNER)];
  const indirect = (...entries) => [makeCrl(agent, { extensions: [scope(INDIRECT)], entries })];
  const other = { serialNumber: 0n };
  assert.equal(status(delegated, indirect(), pool), 'ok');
  assert.equal(status(delegated, [makeCrl(agent)], pool), 'crl_missing');
  assert.equal(status(leaf, indirect(), pool), 'crl_missing');
  assert.equal(status(delegated, indirect(entry(delegated), entry(delegated, issuedBy(top))), pool), 'ok');
  assert.equal(status(delegated, indirect(entry(delegated), entry(delegated, issuedBy(ca))), pool), 'revoked');
  assert.equal(status(delegated, indirect(entry(other, issuedBy(ca)), entry(delegated)), pool), 'revoked');

  // An agent may be named to report on itself.
  const itself = certify(agent, ca, { ...SIGNER, ...delegation });
  assert.equal(status(delegated, indirect(), [itself]), 'ok');
  assert.equal(status(delegated, indirect(entry(itself, issuedBy(ca))), [itself]), 'crl_invalid');
});

test('delta CRLs', () => {
  const delta = (base, number, entries = [], more = {}) =>
    makeCrl(ca, { number, entries, extensions: [deltaOf(base)], ...more });
  const listing = (name) => [entry(leaf, reason(name))];
  const [empty, held] = [[], listing('certificateHold')].map((entries) => makeCrl(ca, { number: 5, entries }));
  const release = listing('removeFromCRL');
  assert.equal(status(leaf, [delta(5, 6)]), 'crl_missing');
  assert.equal(status(leaf, [empty, delta(4, 6, listing('keyCompromise'))]), 'revoked');
  assert.equal(status(leaf, [empty, delta(5, 6, release)]), 'ok');
  assert.equal(status(leaf, [held, delta(5, 6)]), 'revoked');
  assert.equal(status(leaf, [held, delta(5, 6, release)]), 'ok');
  assert.equal(status(leaf, [held, delta(5, 7, listing('keyCompromise')), delta(5, 6, release)]), 'revoked');

  const inapplicable = [
    delta(6, 7, release),
    delta(3, 4, release),
    delta(5, 6, release, { to: 1 }),
    delta(5, 6, release, { extensions: [deltaOf(5), scope(ONLY_USERS)] }),
    makeCrl(party('ca'), { number: 6, entries: release, extensions: [deltaOf(5)] }),
  ];
  for (const other of inapplicable) assert.equal(status(leaf, [held, other]), 'revoked');

  const stale = makeCrl(ca, { number: 5, to: 1 });
  assert.equal(status(leaf, [stale, delta(5, 6)]), 'ok');
  assert.equal(status(leaf, [stale, delta(6, 7)]), 'crl_not_current');
});

test('a CRL of 100,000 entries, whose serial numbers differ only in their high bits', () => {
  const serial = (index) => (BigInt(index) << 64n) + 1n;
  const revocations = Array.from({ length: 100_000 }, (_, i) => ({ serialNumber: serial(i), revocationDate: 0 }));
  const crl = decodeCrl(issueCrl({ thisUpdate: 0, nextUpdate: 100, number: 1n, revocations }, ca));
  const statusAt = (index) => status(certify(holder, ca, {}, { serialNumber: serial(index) }), [crl]);
  assert.deepEqual([0, 99_999, 100_000].map(statusAt), ['revoked', 'revoked', 'ok']);
});

test('a damaged CRL is refused or covers nothing', () => {
  const entries = [entry({ serialNumber: 0n }, reason('superseded'), issuedBy(top))];
  const original = makeCrl(ca, { entries, extensions: [scope(at({ fullName: directory(ca) }), INDIRECT)] });
  assert.equal(status(leaf, [original]), 'ok');
  const property = fc.property(fc.nat(original.der.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
    const copy = Buffer.from(original.der);
    copy[index] ^= bits;
    const damaged = attempt(() => decodeCrl(copy));
    if (damaged) assert.match(status(leaf, [damaged]), /^crl_(invalid|missing)$/);
  });
  fc.assert(property, seeded);
});
