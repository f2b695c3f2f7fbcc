/** The certificates that a connection trusts. */

import { constants } from 'node:fs';
import { builtInRoots, findRootBundle, readRoots } from '#engine/paths/system-roots';
import type { Certificate } from '#engine/x509/certificate';
import { isAccessible, statOf } from '#tcl/io/file-tree';
import { attempt } from '#tcl/io/posix-error';
import { listFolder } from '#tcl/io/system-names';
import { TextCache } from '#tcl/values/text-cache';
import { readInputFile } from '../pki/files';

/** Parsing a system's roots takes longer than a handshake. */
const parsed = new TextCache<readonly Certificate[]>(1 << 21);

export function readPemFile(path: string, what: string): string {
  return readInputFile(path, `couldn't read the ${what} "${path}"`);
}

/** Those of `-cafile` and `-cadir` if either is given, and otherwise the system's. */
export function trustedCertificates(file: string | undefined, directory: string | undefined): readonly Certificate[] {
  const files = file || directory ? readStore(file, directory) : readDefaultStore();
  const parse = (contents: string): Certificate[] => readRoots(contents).map(({ certificate }) => certificate);
  return files.flatMap((contents) => parsed.get(contents) ?? parsed.set(contents, parse(contents)));
}

function readStore(file: string | undefined, directory: string | undefined): string[] {
  return [...(file ? [readPemFile(file, 'CA file')] : []), ...(directory ? readDirectory(directory) : [])];
}

/** Unlike OpenSSL, this needs no links named by hash. */
function readDirectory(directory: string): string[] {
  const names = attempt(`couldn't read the CA directory "${directory}"`, () => listFolder(directory));
  return names
    .filter((name) => /\.(?:\d+|pem|crt|cer)$/.test(name))
    .flatMap((name) => readIfThere(`${directory}/${name}`));
}

function readIfThere(path: string): string[] {
  return statOf(path)?.isFile() && isAccessible(path, constants.R_OK) ? [readPemFile(path, 'CA file')] : [];
}

function readDefaultStore(): readonly string[] {
  const { SSL_CERT_DIR: directories = '', NODE_EXTRA_CA_CERTS: extra = '' } = process.env;
  const bundle = findRootBundle();
  const roots = bundle === undefined ? builtInRoots() : readPemFile(bundle, 'CA file');
  const listed = directories.split(':').filter((directory) => statOf(directory)?.isDirectory());
  return [roots, ...listed.flatMap(readDirectory), ...readIfThere(extra)];
}
