/** The bound on the work of one validation, whatever the certificates and CRLs. */

import type { PublicKey } from '../keys/key';
import { encodePublicKeyInfo } from '../keys/public-key';
import { memoize } from '../memoize';
import { isSignedBy, type Signed } from '../x509/signed';

/** Real chains use a hundredth of these. */
const LIMITS = {
  'signature checks': 1_000,
  'search steps': 250_000,
  comparisons: 1_000_000,
};

export type Work = keyof typeof LIMITS;

export class BudgetExceeded {
  readonly limit: string;

  constructor(work: Work) {
    this.limit = `${LIMITS[work]} ${work}`;
  }
}

/** Equal for equal keys, from whichever certificates they come. */
export const keyIdentity = memoize((key: PublicKey): string => encodePublicKeyInfo(key).toString('latin1'));

/** These outlive a validation, since the same CAs and CRLs come again and again. */
export const signatureResults = memoize((key: PublicKey) => memoize((signed: Signed) => isSignedBy(signed, key)));

export class Budget {
  private readonly left = { ...LIMITS };
  private readonly checked = new Map<Signed, Map<string, boolean>>();

  spend(work: Work, amount = 1): void {
    this.left[work] -= amount;
    if (this.left[work] < 0) throw new BudgetExceeded(work);
  }

  /** Each pair is paid for once in each validation, so that no verdict depends on earlier ones. */
  isSignedBy(signed: Signed, key: PublicKey): boolean {
    const byKey = this.checked.get(signed) ?? new Map<string, boolean>();
    let isGood = byKey.get(keyIdentity(key));
    if (isGood === undefined) {
      this.spend('signature checks');
      isGood = signatureResults(key)(signed);
      this.checked.set(signed, byKey.set(keyIdentity(key), isGood));
    }
    return isGood;
  }
}
