/** The certificates that a connection trusts, as one PEM text. */

import { readdirSync, readFileSync } from 'node:fs';
import { builtInRoots, findRootBundle } from '../../engine/paths/system-roots';
import { statOf } from '../../tcl/io/file-tree';
import { nativePath } from '../../tcl/io/paths';
import { attempt, orUndefined } from '../../tcl/io/posix-error';

const CERTIFICATE = /-----BEGIN (?:TRUSTED )?CERTIFICATE-----[^-]+-----END (?:TRUSTED )?CERTIFICATE-----/g;

export function readPemFile(path: string, what: string): string {
  return attempt(`couldn't read the ${what} "${path}"`, () => readFileSync(nativePath(path), 'latin1'));
}

/** Those of `-cafile` and `-cadir` if either is given, and otherwise the system's. */
export function trustedCertificates(file: string | undefined, directory: string | undefined): string {
  const texts = file || directory ? readStore(file, directory) : readDefaultStore();
  return [...new Set(texts.flatMap((text) => text.match(CERTIFICATE) ?? []))].join('\n');
}

function readStore(file: string | undefined, directory: string | undefined): string[] {
  return [...(file ? [readPemFile(file, 'CA file')] : []), ...(directory ? readDirectory(directory) : [])];
}

/** Unlike OpenSSL, this needs no links named by hash. */
function readDirectory(directory: string): string[] {
  const path = nativePath(directory);
  const names = attempt(`couldn't read the CA directory "${directory}"`, () => readdirSync(path));
  return names.filter((name) => /\.(?:\d+|pem|crt|cer)$/.test(name)).flatMap((name) => readIfThere(`${path}/${name}`));
}

function readIfThere(path: string): string[] {
  return orUndefined(() => [readFileSync(path, 'latin1')]) ?? [];
}

function readDefaultStore(): readonly string[] {
  const { SSL_CERT_DIR: directories = '', NODE_EXTRA_CA_CERTS: extra = '' } = process.env;
  const bundle = findRootBundle();
  const roots = bundle === undefined ? builtInRoots() : [readPemFile(bundle, 'CA file')];
  const listed = directories.split(':').filter((directory) => statOf(directory)?.isDirectory());
  return [...roots, ...listed.flatMap(readDirectory), ...readIfThere(extra)];
}
