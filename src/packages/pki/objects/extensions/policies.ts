import {
  CPS_POINTER,
  type Policy,
  type PolicyConstraints,
  type PolicyMapping,
  type PolicyQualifier,
  USER_NOTICE,
} from '#engine/x509/extensions/policies';
import { listItems } from '#tcl/values/list';
import { asBigInt } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { type Context, ifGiven, pairs, readCount, readFields, readHex, readOid, required } from './fields';

/** A dict, or just the OID. */
export function readPolicy(policy: Value, context: Context): Policy {
  const words = listItems(policy);
  if (words.length === 1) return { oid: readOid(words[0], context) };
  const fields = readFields(words, ['policyIdentifier', 'policyQualifiers'], 'policy field');
  const qualifiers = pairs(listItems(fields.policyQualifiers ?? ''), 'policy qualifier').map(([name, value]) =>
    readQualifier(name, value, context),
  );
  return {
    oid: readOid(required(fields.policyIdentifier, 'a policy needs a policyIdentifier'), context),
    qualifiers: qualifiers.length > 0 ? qualifiers : undefined,
  };
}

function readQualifier(name: string, value: Value, context: Context): PolicyQualifier {
  const oid = readOid(name, context);
  if (oid === CPS_POINTER) return { oid, kind: 'cps', uri: str(value) };
  if (oid !== USER_NOTICE) return { oid, kind: 'unknown', bytes: readHex(value, `the policy qualifier ${name}`) };
  const words = listItems(value);
  if (words.length === 0) return { oid, kind: 'notice' };
  const { noticeRef, explicitText } = readFields(words, ['noticeRef', 'explicitText'], 'unotice field');
  const reference = ifGiven(noticeRef, (given) => {
    const fields = readFields(listItems(given), ['organization', 'noticeNumbers'], 'noticeRef field');
    return {
      organization: str(fields.organization ?? ''),
      numbers: listItems(fields.noticeNumbers ?? '').map(asBigInt),
    };
  });
  return { oid, kind: 'notice', reference, explicitText: ifGiven(explicitText, str) };
}

export function readPolicyMappings(words: readonly Value[], context: Context): PolicyMapping[] {
  return pairs(words, 'mapped policy').map(([from, to]) => ({
    issuerPolicy: readOid(from, context),
    subjectPolicy: readOid(to, context),
  }));
}

export function readPolicyConstraints(words: readonly Value[]): PolicyConstraints {
  const fields = readFields(words, ['requireExplicitPolicy', 'inhibitPolicyMapping'], 'policyConstraints field');
  return {
    requireExplicitPolicy: ifGiven(fields.requireExplicitPolicy, readCount),
    inhibitPolicyMapping: ifGiven(fields.inhibitPolicyMapping, readCount),
  };
}
