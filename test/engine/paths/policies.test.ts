import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { Budget } from '#engine/paths/budget';
import { ANY_POLICY as ANY, checkPolicies, NO_POLICY_OPTIONS } from '#engine/paths/policies';
import { named, seeded } from '../../support/pki-engine';

/** The tree of RFC 5280 6.1, step by step, for certificates from the top down. A branch is its nodes, root first. */
function isValidByTree(certificates, options) {
  const n = certificates.length;
  const start = (isSet) => (isSet ? 0 : n + 1);
  let [explicit, mapping, any] = [options.isExplicit, options.inhibitsMapping, options.inhibitsAnyPolicy].map(start);
  let branches = [{ policies: [ANY], expected: [ANY] }];
  const child = (parent, policy) => ({ policies: [...parent.policies, policy], expected: [policy] });
  const tip = (branch) => branch.policies.at(-1);

  for (const [index, certificate] of certificates.entries()) {
    const isLast = index === n - 1;
    const children = new Map(branches.map((branch) => [branch, []]));
    for (const policy of certificate.policies.filter((oid) => oid !== ANY)) {
      const exact = branches.filter(({ expected }) => expected.includes(policy));
      const parents = exact.length > 0 ? exact : branches.filter((branch) => tip(branch) === ANY);
      for (const parent of parents) children.get(parent).push(policy);
    }
    if (certificate.policies.includes(ANY) && (any > 0 || (!isLast && certificate.isSelfIssued))) {
      for (const [parent, policies] of children) policies.push(...parent.expected.filter((p) => !policies.includes(p)));
    }
    branches = [...children].flatMap(([parent, policies]) => policies.map((policy) => child(parent, policy)));
    if (explicit === 0 && branches.length === 0) return false;
    if (isLast) break;

    for (const from of new Set(certificate.mappings.map(([issuerPolicy]) => issuerPolicy))) {
      const expected = certificate.mappings.filter((pair) => pair[0] === from).map((pair) => pair[1]);
      const nodes = branches.filter((branch) => tip(branch) === from);
      const open = branches.find((branch) => tip(branch) === ANY);
      if (mapping === 0) branches = branches.filter((branch) => !nodes.includes(branch));
      else if (nodes.length > 0) for (const node of nodes) node.expected = expected;
      else if (open) branches.push({ policies: [...open.policies.slice(0, -1), from], expected });
    }
    if (!certificate.isSelfIssued) [explicit, mapping, any] = [explicit, mapping, any].map((c) => Math.max(0, c - 1));
    explicit = Math.min(explicit, certificate.requireExplicitPolicy ?? explicit);
    mapping = Math.min(mapping, certificate.inhibitPolicyMapping ?? mapping);
    any = Math.min(any, certificate.inhibitAnyPolicy ?? any);
  }

  explicit = certificates.at(-1).requireExplicitPolicy === 0 ? 0 : Math.max(0, explicit - 1);
  const origins = branches.map(({ policies }) => policies.find((policy) => policy !== ANY));
  return explicit > 0 || origins.some((oid) => !oid || !options.accepted.length || options.accepted.includes(oid));
}

/** Just the parts of a certificate that policy processing reads. */
function toCertificate({ policies = [], mappings = [], isSelfIssued, inhibitAnyPolicy, ...policyConstraints }) {
  const values = {
    certificatePolicies: policies.map((oid) => ({ oid })),
    policyMappings: mappings.map(([issuerPolicy, subjectPolicy]) => ({ issuerPolicy, subjectPolicy })),
    policyConstraints,
    inhibitAnyPolicy,
  };
  const extensions = Object.entries(values).map(([name, value]) => ({ name, value }));
  return { subject: named('a'), issuer: named(isSelfIssued ? 'a' : 'b'), extensions };
}

function isValid(certificates, options) {
  return !checkPolicies([{}, ...certificates].map(toCertificate).reverse(), options, new Budget()).fault;
}

test('the verdict is that of the policy tree of RFC 5280', () => {
  const oids = ['1.1', '1.2', '1.3'];
  const count = fc.option(fc.nat(3), { freq: 2, nil: undefined });
  const certificate = fc.record({
    policies: fc.subarray([...oids, ANY]),
    mappings: fc.array(fc.tuple(fc.constantFrom(...oids), fc.constantFrom(...oids)), { maxLength: 3 }),
    isSelfIssued: fc.boolean(),
    requireExplicitPolicy: count,
    inhibitPolicyMapping: count,
    inhibitAnyPolicy: count,
  });
  const options = fc.record({
    accepted: fc.subarray(oids),
    isExplicit: fc.boolean(),
    inhibitsMapping: fc.boolean(),
    inhibitsAnyPolicy: fc.boolean(),
  });
  const property = fc.property(fc.array(certificate, { minLength: 1, maxLength: 5 }), options, (path, chosen) =>
    assert.equal(isValid(path, chosen), isValidByTree(path, chosen)),
  );
  fc.assert(property, { ...seeded, numRuns: 10_000 });
});

test('mappings that would give the tree 20 to the power of 30 nodes are no burden', () => {
  const policies = Array.from({ length: 20 }, (_, index) => `1.2.${index}`);
  const mappings = policies.flatMap((from) => policies.map((to) => [from, to]));
  assert.ok(isValid(Array(30).fill({ policies, mappings }), { ...NO_POLICY_OPTIONS, isExplicit: true }));
});
