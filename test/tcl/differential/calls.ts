import fc from 'fast-check';
import { formatList } from '../../../src/tcl/values/list';
import { assertSameAsTclsh } from '../../support/compare';

export function sample<T>(arbitrary: fc.Arbitrary<T>, numRuns: number): T[] {
  return fc.sample(arbitrary, { numRuns, seed: 1 });
}

/** One of some space-separated words. Each extra space adds a chance of the empty word. */
export function oneOf(words: string) {
  return fc.constantFrom(...words.split(' '));
}

/** Each call is the words of one command. */
export function assertSameCalls(calls: string[][]) {
  assertSameAsTclsh(calls.map(formatList), { errorCode: true });
}
