import { TclError } from '../errors';

/** The numbers of a version, with `a` as -2 and `b` as -1, so that 1.0b2 sorts before 1.0. */
function parseVersion(text: string): bigint[] {
  return checkVersion(text).replace('a', '.-2.').replace('b', '.-1.').split('.').map(BigInt);
}

export function isVersion(text: string): boolean {
  return /^\d+(?:\.\d+)*(?:[ab]\d+(?:\.\d+)*)?$/.test(text);
}

export function checkVersion(text: string): string {
  if (isVersion(text)) return text;
  throw new TclError(`expected version number but got "${text}"`, ['TCL', 'VALUE', 'VERSION']);
}

export function isStable(version: string): boolean {
  return !/[ab]/.test(version);
}

function compareParts(a: readonly bigint[], b: readonly bigint[]): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? 0n) - (b[index] ?? 0n);
    if (difference !== 0n) return difference < 0n ? -1 : 1;
  }
  return 0;
}

export function compareVersions(a: string, b: string): number {
  return compareParts(parseVersion(a), parseVersion(b));
}

/** A requirement is `min` (within its major version), `min-` or `min-max`. */
export function checkRequirement(requirement: string): string {
  const [min, max, ...extra] = requirement.split('-');
  if (extra.length > 0) {
    throw new TclError(`expected versionMin-versionMax but got "${requirement}"`, ['TCL', 'VALUE', 'VERSIONRANGE']);
  }
  checkVersion(min);
  if (max) checkVersion(max);
  return requirement;
}

/** True if any requirement is met, or there is none. */
export function satisfies(version: string, requirements: readonly string[]): boolean {
  const have = parseVersion(version);
  // A bound stands for its own first alpha release.
  const reaches = (bound: string): boolean => compareParts(have, [...parseVersion(bound), -2n]) >= 0;
  const meets = (requirement: string): boolean => {
    const [min, max] = requirement.split('-');
    if (max === undefined) return reaches(min) && have[0] === parseVersion(min)[0];
    if (max !== '' && compareVersions(min, max) === 0) return compareVersions(version, min) === 0;
    return reaches(min) && (max === '' || !reaches(max));
  };
  return requirements.length === 0 || requirements.some(meets);
}

/** As error messages show them, each after a space. */
export function describeRequirements(requirements: readonly string[]): string {
  return requirements.map((requirement) => ` ${requirement.replace(/^(.+)-\1$/, 'exactly $1')}`).join('');
}
