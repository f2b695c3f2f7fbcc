/** Which platforms' programs run on which others. */

/** The other kinds of macOS program that each processor runs. */
const MAC_ALTERNATIVES: Readonly<Record<string, readonly string[]>> = {
  x86_64: ['i386-x86_64'],
  ix86: ['i386-x86_64', 'universal'],
  arm: ['x86_64'],
};

/** For 2.3 down to 0: 2.3, 2.2, 2.1 and 2.0. */
function countDown(major: number | string, from: number, to: number): string[] {
  return Array.from({ length: Math.max(0, from - to + 1) }, (_, index) => `${major}.${from - index}`);
}

function macReleases(major: number, minor: number): string[] {
  if (major <= 10) return countDown(10, minor, 5);
  return [...countDown(major, minor, 0), ...macReleases(major - 1, major === 11 ? 15 : 5)];
}

function macPlatforms(releases: readonly string[], processor: string): string[] {
  const processors = [processor, ...(MAC_ALTERNATIVES[processor] ?? [])];
  // Arm came with macOS 11.
  const existed = (release: string, name: string): boolean => name !== 'arm' || !release.startsWith('10.');
  return [...releases, ''].flatMap((release) =>
    processors.filter((name) => existed(release, name)).map((name) => `macosx${release}-${name}`),
  );
}

export function compatiblePlatforms(id: string): string[] {
  if (id === 'macosx-powerpc') return ['macosx-universal'];
  if (id === 'macosx-ix86') return ['macosx-universal', 'macosx-i386-x86_64'];
  const match = /^(linux-glibc|solaris|macosx)(?:(\d{1,3})\.(\d{1,3}))?-(.+)$/.exec(id);
  if (!match) return [];
  const [, system, major, minor, processor] = match;
  if (system === 'macosx') return macPlatforms(major ? macReleases(Number(major), Number(minor)) : [], processor);
  const releases = major ? countDown(major, Number(minor), system === 'solaris' ? 6 : 0) : [];
  return releases.map((release) => `${system}${release}-${processor}`);
}
