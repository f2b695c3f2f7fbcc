/** The flat list that `parse` and `load` give: kinds and dicts in turn. */

import type { Item } from '#engine/formats/items';
import type { ObjectKind } from '#engine/formats/kinds';
import type { Vocabulary } from '#engine/x509/name-text';
import { fromBytes } from '#tcl/values/bytes';
import type { TclDict } from '#tcl/values/dict';
import { list, type TclList } from '#tcl/values/list';
import { rememberCertificate } from '../arguments/certificate';
import { rememberRequest } from '../arguments/request';
import { certificateToDict, requestToDict } from './certificate';
import { crlToDict } from './crl';
import { privateKeyToDict, publicKeyToDict } from './key';

export const ITEM_TAGS: Readonly<Record<ObjectKind, string>> = {
  'private key': 'key',
  'public key': 'public_key',
  certificate: 'certificate',
  'certificate request': 'certificate_request',
  crl: 'crl',
};

export function itemsToList(items: readonly Item[], vocabulary: Vocabulary): TclList {
  return list(items.flatMap((item) => [ITEM_TAGS[item.kind], itemToDict(item, vocabulary)]));
}

export function itemToDict(item: Item, vocabulary: Vocabulary): TclDict {
  switch (item.kind) {
    case 'private key':
      return privateKeyToDict(item.key);
    case 'public key':
      return publicKeyToDict(item.key, vocabulary);
    case 'certificate': {
      const { certificate, pem = fromBytes(certificate.der) } = item;
      return rememberCertificate(certificateToDict(certificate, pem, vocabulary), certificate);
    }
    case 'certificate request':
      return rememberRequest(requestToDict(item.request, vocabulary), item.request);
    case 'crl':
      return crlToDict(item.crl, vocabulary);
  }
}
