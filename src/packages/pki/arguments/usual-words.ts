import { DIGEST_NAMES } from '#engine/digests';
import { PURPOSES } from '#engine/paths/purposes';
import { STRENGTHS } from '#engine/paths/strength';

/** The usual words for an argument whose usage does not list them, by the name of the argument or of its option. */
export const KEYWORDS: ReadonlyMap<string, readonly string[]> = new Map<string, readonly string[]>([
  ['algo', DIGEST_NAMES],
  ['-algo', DIGEST_NAMES],
  ['curve', ['P-256', 'P-384', 'P-521']],
  ['-purpose', Object.keys(PURPOSES)],
  ['-strength', STRENGTHS],
]);
