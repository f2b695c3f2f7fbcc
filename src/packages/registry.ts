import type { BuiltInPackage } from '../tcl/packages/database';

/** The packages that need no files. Each is loaded on first use, so that start-up pays for none. */
export const builtInPackages: readonly BuiltInPackage[] = [
  {
    name: 'pki',
    version: '0.20',
    compatibleVersions: Array.from({ length: 22 }, (_, index) => `0.${index + 1}`),
    namespace: '::pki',
    needsNoRequire: true,
    brings: ['asn', 'aes', 'des', 'math::bignum', 'md5', 'sha1', 'sha256'],
    load: () => require('./pki/index').pki,
  },
];
