/** The flat list that `parse` and `load` give: kinds and dicts in turn. */

import type { Item } from '#engine/formats/items';
import type { ObjectKind } from '#engine/formats/kinds';
import type { Vocabulary } from '#engine/x509/name-text';
import type { TclDict } from '#tcl/values/dict';
import { list, type TclList } from '#tcl/values/list';
import { certificateToDict } from './certificate';
import { crlToDict } from './crl';
import { privateKeyToDict, publicKeyToDict } from './key';
import { requestToDict } from './request';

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
    case 'certificate':
      return certificateToDict(item.certificate, vocabulary, item.pem);
    case 'certificate request':
      return requestToDict(item.request, vocabulary);
    case 'crl':
      return crlToDict(item.crl, vocabulary);
  }
}
