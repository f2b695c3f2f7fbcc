/** C's `%f`, `%e` and `%g` for a finite number that is not negative. */

/** A double has no more digits than this after the point: the rest are zeros. */
const MAX_FRACTION_DIGITS = 1074;

/** The digits of `value` times 10^`power`, rounded to an integer. C rounds a tie to even; JavaScript rounds it up. */
function scaledDigits(value: number, power: number): string {
  if (power > MAX_FRACTION_DIGITS)
    return scaledDigits(value, MAX_FRACTION_DIGITS) + '0'.repeat(power - MAX_FRACTION_DIGITS);
  let whole = value;
  let halvings = 0n;
  for (; !Number.isInteger(whole); whole *= 2) halvings++;
  const numerator = BigInt(whole) * 10n ** BigInt(Math.max(power, 0));
  const denominator = (10n ** BigInt(Math.max(-power, 0))) << halvings;
  const quotient = numerator / denominator;
  const twiceRemainder = 2n * (numerator % denominator);
  const roundsUp = twiceRemainder > denominator || (twiceRemainder === denominator && quotient % 2n === 1n);
  return `${roundsUp ? quotient + 1n : quotient}`;
}

/** Puts the point before the last `precision` digits. */
function withPoint(digits: string, precision: number, keepsPoint: boolean): string {
  const padded = digits.padStart(precision + 1, '0');
  if (precision === 0) return keepsPoint ? `${padded}.` : padded;
  return `${padded.slice(0, -precision)}.${padded.slice(-precision)}`;
}

/** The power of ten of the first digit, once the value is rounded to `precision` more. */
function exponentOf(value: number, precision: number): number {
  return Number(value.toExponential(Math.min(precision, 100)).split('e')[1]);
}

export function fixed(value: number, precision: number, keepsPoint: boolean): string {
  const mayTie = (value * 2 ** precision) % 1 === 0.5;
  if (!mayTie && !keepsPoint && value < 1e21 && precision <= 100) return value.toFixed(precision);
  return withPoint(scaledDigits(value, precision), precision, keepsPoint);
}

export function scientific(value: number, precision: number, keepsPoint: boolean): string {
  const exponent = exponentOf(value, precision);
  const mantissa = withPoint(scaledDigits(value, precision - exponent), precision, keepsPoint);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${`${Math.abs(exponent)}`.padStart(2, '0')}`;
}

export function general(value: number, significant: number, keepsZeros: boolean): string {
  const precision = Math.max(significant, 1) - 1;
  const exponent = exponentOf(value, precision);
  const isFixed = exponent >= -4 && exponent <= precision;
  const text = isFixed ? fixed(value, precision - exponent, keepsZeros) : scientific(value, precision, keepsZeros);
  return keepsZeros ? text : text.replace(/(\.\d*[1-9])0*(?=e|$)|\.0*(?=e|$)/, '$1');
}
