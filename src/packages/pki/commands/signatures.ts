import { PkiError } from '../../../engine/errors';
import { encrypt } from '../../../engine/rsa/cipher';
import { signRsa, verifyRsa } from '../../../engine/rsa/signature';
import type { CommandSpec } from '../../../tcl/command';
import { asBytes, fromBytes } from '../../../tcl/values/bytes';
import { str } from '../../../tcl/values/value';
import { asDigest, DEFAULT_DIGEST, findDigest } from '../arguments/common';
import { asPrivateKey, asPublicKey } from '../arguments/key';
import { requireRsa } from '../shapes/key';

export const signatureCommands: readonly CommandSpec[] = [
  {
    name: '::pki::sign',
    usage: 'input keylist ?algo?',
    summary: 'Signs bytes with md5, sha1 (the default), sha224, sha256, sha384 or sha512; or, with raw, as they are.',
    example: 'set key [::pki::rsa::generate 2048]\nbinary encode base64 [::pki::sign "pay 10" $key sha256]',
    run([input, keyDict, algorithm = DEFAULT_DIGEST]) {
      const digest = str(algorithm) === 'raw' ? undefined : asDigest(algorithm, ['raw']);
      const message = asBytes(input, 'the message');
      const key = asPrivateKey(keyDict);
      return fromBytes(digest ? signRsa(message, key, digest) : encrypt(message, { half: 'private', key }, 'pkcs1'));
    },
  },
  {
    name: '::pki::verify',
    usage: 'signedmessage checkmessage keylist ?algo?',
    summary: 'Tells whether a signature is right; with algo, only for that digest, which it may have signed raw.',
    example: 'set key [::pki::rsa::generate 2048]\n::pki::verify [::pki::sign "pay 10" $key sha256] "pay 10" $key',
    run([signature, message, keyDict, algorithm = 'default']) {
      const digest = findDigest(algorithm);
      if (!digest && str(algorithm) !== 'default') {
        throw new PkiError('ALGORITHM UNSUPPORTED', `Unknown hashing algorithm: ${str(algorithm)}`);
      }
      const key = requireRsa(asPublicKey(keyDict));
      return String(verifyRsa(asBytes(signature, 'the signature'), asBytes(message, 'the message'), key, digest));
    },
  },
];
