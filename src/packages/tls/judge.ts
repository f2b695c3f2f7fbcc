import { OK } from '../../tcl/completion';
import type { Interp } from '../../tcl/interp';
import { Background } from '../../tcl/io/events/background';
import { dict } from '../../tcl/values/dict';
import { listItems } from '../../tcl/values/list';
import { toNumber } from '../../tcl/values/numbers';
import { flag, str, type Value } from '../../tcl/values/value';
import { type Objection, objectionToChain } from './failures';
import type { TlsSession } from './messages';
import type { Judge } from './secure-device';

export interface Policy {
  readonly host: string;

  /** `-require`: the chain must be trusted, and be for the host. */
  readonly isStrict: boolean;

  /** `-command`, which sees each certificate and may overrule. */
  readonly callback: Value | undefined;
}

const REFUSED: Objection = { code: 'CALLBACK', text: 'the -command callback refused it' };

export function judgeFor(policy: Policy, channel: string, interp: Interp): Judge {
  const { callback, isStrict } = policy;
  if (callback === undefined) return (session) => (isStrict ? findObjections(session, policy)[0]?.[1] : undefined);
  const call = (event: string, ...details: Value[]): Value | undefined => {
    const outcome = interp.service(Background).call([...listItems(callback), event, channel, ...details]);
    if (outcome.code === OK) return outcome.value;
    if (event === 'verify') interp.service(Background).report(outcome);
    return undefined;
  };
  return (session) => {
    const accepts = (depth: number, objection?: Objection): boolean => {
      const reason = objection?.text.split(';')[0] ?? '';
      const reply = call('verify', depth, dict(session.chain[depth] ?? {}), flag(!objection), reason);
      if (reply === undefined) return false;
      const answer = str(reply) === '' ? flag(!objection) : toNumber(reply);
      return typeof answer === 'number' && answer !== 0;
    };
    call('info', 'handshake', 'start', 'before SSL initialization');
    const upheld = findObjections(session, policy).find(([depth, objection]) => !accepts(depth, objection));
    if (upheld) return upheld[1];
    if (![...session.chain.keys()].reverse().every((depth) => accepts(depth))) return REFUSED;
    call('info', 'handshake', 'done', 'SSL negotiation finished successfully');
    return undefined;
  };
}

/** Each with the place in the chain of the certificate at fault. */
function findObjections({ chain, distrust, isForHost }: TlsSession, policy: Policy): [number, Objection][] {
  const objections: [number, Objection][] = [];
  if (distrust !== undefined) {
    const objection = objectionToChain(distrust);
    objections.push([objection.code === 'UNTRUSTED' ? Math.max(chain.length - 1, 0) : 0, objection]);
  }
  if (policy.isStrict && !isForHost) {
    const text = `hostname mismatch; the certificate is not for "${policy.host}", so check the name or -servername`;
    objections.push([0, { code: 'WRONG_HOST', text }]);
  }
  return objections;
}
