import { PkiError } from '#engine/errors';
import { signMessage, verifyMessage } from '#engine/keys/signing';
import { encrypt } from '#engine/rsa/cipher';
import type { CommandSpec } from '#tcl/declaration';
import { asBytes, fromBytes } from '#tcl/values/bytes';
import { str } from '#tcl/values/value';
import { findScheme, signerWith } from '../arguments/signer';
import { requireRsa } from '../objects/key';
import { asPrivateKey, asPublicKey } from '../reader/choose';

export const signatureCommands: readonly CommandSpec[] = [
  {
    name: '::pki::sign',
    usage: 'input keylist ?algo?',
    summary:
      'Signs bytes with a digest such as sha256 or sha256-pss (for RSA, sha1 by default); or, with raw, as they are.',
    example: 'set key [::pki::rsa::generate 2048]\nbinary encode base64 [::pki::sign "pay 10" $key sha256]',
    run([input, key, algorithm]) {
      const message = asBytes(input, 'the message');
      if (str(algorithm ?? '') !== 'raw')
        return fromBytes(signMessage(message, signerWith(asPrivateKey(key), algorithm, ['raw'])));
      return fromBytes(encrypt(message, { half: 'private', key: requireRsa(asPrivateKey(key), 'sign raw') }, 'pkcs1'));
    },
  },
  {
    name: '::pki::verify',
    usage: 'signedmessage checkmessage keylist ?algo?',
    summary: 'Tells whether a signature is right; with algo, only for that digest, which it may have signed raw.',
    example: 'set key [::pki::rsa::generate 2048]\n::pki::verify [::pki::sign "pay 10" $key sha256] "pay 10" $key',
    run([signature, message, keyDict, algorithm = 'default']) {
      const scheme = findScheme(algorithm);
      if (!scheme && str(algorithm) !== 'default') {
        throw new PkiError('ALGORITHM UNSUPPORTED', `Unknown hashing algorithm: ${str(algorithm)}`);
      }
      const key = asPublicKey(keyDict);
      return String(verifyMessage(asBytes(signature, 'the signature'), asBytes(message, 'the message'), key, scheme));
    },
  },
];
