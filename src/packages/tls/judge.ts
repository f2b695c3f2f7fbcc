/** Whether a peer is trusted. The engine decides, as it does for `verify_cert`; OpenSSL only runs the protocol. */

import { attempt } from '#engine/errors';
import type { Use } from '#engine/paths/fitness';
import { NO_POLICY_OPTIONS } from '#engine/paths/policies';
import { PURPOSES, usesFor } from '#engine/paths/purposes';
import { allFaults, type VerifyOptions, verifyCertificate } from '#engine/paths/verify';
import { type Certificate, decodeCertificate } from '#engine/x509/certificate';
import { asBuffer } from '#tcl/encodings/encoding';
import type { Interp } from '#tcl/interp';
import { Background } from '#tcl/io/events/background';
import { OK } from '#tcl/runtime/return-codes';
import { dict } from '#tcl/values/dict';
import { listItems } from '#tcl/values/list';
import { toNumber } from '#tcl/values/numbers';
import { flag, str, type Value } from '#tcl/values/value';
import { now } from '../pki/arguments/words';
import { vocabularyOf } from '../pki/oids';
import { type Objection, objectionFor } from './failures';
import type { TlsSession } from './messages';
import type { Judge } from './secure-device';
import { statusFields } from './status';

export interface Policy {
  readonly anchors: readonly Certificate[];

  readonly purpose: 'serverAuth' | 'clientAuth';

  /** Whether a peer may show no certificate at all. */
  readonly allowsAnonymous: boolean;

  /** The name or address that the certificate must be for, if any. */
  readonly host: string | undefined;

  /** `-command`, which sees each fault and each certificate, and may overrule. */
  readonly callback: Value | undefined;
}

/** Shorter RSA keys can be factored by anyone. `verify_cert` only warns of them, as tcllib's scripts use them. */
const LEAST_KEY_BITS = 1024;

const REFUSED: Objection = { code: 'CALLBACK', text: 'the -command callback refused it', depth: 0 };
const UNREADABLE: Objection = { code: 'INVALID', text: 'the certificate is missing or damaged', depth: 0 };

export function judgeFor(policy: Policy, channel: string, interp: Interp): Judge {
  const { callback } = policy;
  if (callback === undefined) return (session) => examine(session, policy, interp).objections[0];
  const call = (event: string, ...details: Value[]): Value | undefined => {
    const outcome = interp.service(Background).call([...listItems(callback), event, channel, ...details]);
    if (outcome.code === OK) return outcome.value;
    if (event === 'verify') interp.service(Background).report(outcome);
    return undefined;
  };
  return (session) => {
    const { chain, objections } = examine(session, policy, interp);
    const accepts = (depth: number, objection?: Objection): boolean => {
      const reason = objection?.text.split(';')[0] ?? '';
      const reply = call('verify', depth, dict(statusFields(chain[depth])), flag(!objection), reason);
      if (reply === undefined) return false;
      const answer = str(reply) === '' ? flag(!objection) : toNumber(reply);
      return typeof answer === 'number' && answer !== 0;
    };
    call('info', 'handshake', 'start', 'before SSL initialization');
    const upheld = objections.find((objection) => !accepts(objection.depth, objection));
    if (upheld) return upheld;
    if (![...chain.keys()].reverse().every((depth) => accepts(depth))) return REFUSED;
    call('info', 'handshake', 'done', 'SSL negotiation finished successfully');
    return undefined;
  };
}

/** `chain` is the DER of the path that was found, which may differ from what was sent. */
function examine(
  session: TlsSession,
  { anchors, purpose, allowsAnonymous, host }: Policy,
  interp: Interp,
): { chain: readonly Uint8Array[]; objections: Objection[] } {
  if (allowsAnonymous && session.chain.length === 0) return { chain: [], objections: [] };
  const [leaf, ...others] = session.chain.map((der) => attempt(() => decodeCertificate(asBuffer(der))));
  if (leaf === undefined) return { chain: session.chain, objections: [UNREADABLE] };
  const time = now();
  const hostUse: Use[] = host === undefined ? [] : [{ kind: 'host', name: host.replace(/(?<=:.*)%.*/, '') }];
  const options: VerifyOptions = {
    anchors,
    intermediates: others.filter((certificate) => certificate !== undefined),
    time,
    leaf: { time, uses: [...hostUse, ...usesFor(PURPOSES[purpose].oid)] },
    strength: 'compatible',
    policies: NO_POLICY_OPTIONS,
    isPinned: true,
    leastKeyBits: LEAST_KEY_BITS,
  };
  const verdict = verifyCertificate(leaf, options);
  const objections = allFaults(verdict, options).map((fault) => objectionFor(fault, host, vocabularyOf(interp)));
  return { chain: verdict.chain.map(({ der }) => der), objections };
}
