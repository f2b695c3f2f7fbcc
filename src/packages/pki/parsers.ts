/** From PEM or DER to the dict of each kind of object. */

import { readPrivateKey } from '#engine/keys/private-key';
import { readPublicKey } from '#engine/keys/public-key';
import { readCertificate } from '#engine/x509/certificate';
import type { Vocabulary } from '#engine/x509/name-text';
import { readRequest } from '#engine/x509/request';
import type { TclDict } from '#tcl/values/dict';
import { rememberCertificate } from './arguments/certificate';
import { rememberRequest } from './arguments/request';
import { certificateToDict, requestToDict } from './shapes/certificate';
import { privateKeyToDict, publicKeyToDict } from './shapes/key';

export function parsePrivateKey(input: string, password = ''): TclDict {
  return privateKeyToDict(readPrivateKey(input, password));
}

export function parsePublicKey(input: string, vocabulary: Vocabulary, password = ''): TclDict {
  return publicKeyToDict(readPublicKey(input, password), vocabulary);
}

export function parseCertificate(input: string, vocabulary: Vocabulary): TclDict {
  const certificate = readCertificate(input);
  return rememberCertificate(certificateToDict(certificate, input, vocabulary), certificate);
}

export function parseRequest(input: string, vocabulary: Vocabulary): TclDict {
  const request = readRequest(input);
  return rememberRequest(requestToDict(request, vocabulary), request);
}
