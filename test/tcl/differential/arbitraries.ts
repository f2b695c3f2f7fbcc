import fc from 'fast-check';

export const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: Number(process.env.SEED ?? 1), numRuns });

/** One of some space-separated words. Each extra space adds a chance of the empty word. */
export const oneOf = (words) => fc.constantFrom(...words.split(' '));

export const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));

/** A word that holds exactly this text. */
const word = (text) => `"${[...text].map((c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`).join('')}"`;
export const textOf = (alphabet, maxLength) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength }).map(word);

const nearPowerOfTwo = fc
  .tuple(fc.constantFrom(31n, 32n, 53n, 63n, 64n), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
  .map(([bits, offset, sign]) => sign * (2n ** bits + offset));
export const integer = fc.oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.integer(),
  nearPowerOfTwo,
  fc.bigInt(-(2n ** 90n), 2n ** 90n),
);
export const double = fc.oneof(
  fc.double({ noNaN: true, min: -1e15, max: 1e15 }).map((value) => value.toExponential()),
  oneOf('0.5 -2.5 1e17 1e-5 3.0 -0.0 1e300'),
);
