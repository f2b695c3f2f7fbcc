import type { NativePackage } from '#tcl/declaration';
import { exportCommands } from '../common/exports';
import { DigestCommands } from './commands';

function singleDigestPackage(digest: 'md5' | 'sha1'): NativePackage {
  const namespace = `::${digest}`;
  const title = digest.toUpperCase();
  const declare = new DigestCommands(namespace, digest === 'md5' ? 'md5' : 'sha');
  return {
    commands: [...declare.digest(digest), ...declare.hmac(digest), declare.hex()],
    setup: (interp) => exportCommands(interp, namespace, `${digest} hmac ${title}Init ${title}Update ${title}Final`),
  };
}

function sha2Package(): NativePackage {
  const declare = new DigestCommands('::sha2', 'sha');
  const digests = (['sha256', 'sha224'] as const).flatMap((digest) =>
    declare.digest(digest, `::sha2::${digest} ?-hex|-bin? -filename file | -channel channel | string`),
  );
  return {
    commands: [...digests, ...declare.hmac('sha256'), declare.hex()],
    setup: (interp) => exportCommands(interp, '::sha2', 'sha256 hmac SHA256Init SHA256Update SHA256Final'),
  };
}

export const md5 = singleDigestPackage('md5');
export const sha1 = singleDigestPackage('sha1');
export const sha256 = sha2Package();
