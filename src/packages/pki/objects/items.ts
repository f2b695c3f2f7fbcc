/** The flat list that `parse` and `load` give: kinds and dicts in turn. */

import type { Item } from '#engine/formats/items';
import type { ObjectKind } from '#engine/formats/kinds';
import type { Vocabulary } from '#engine/x509/name-text';
import type { TclDict } from '#tcl/values/dict';
import { list, type TclList } from '#tcl/values/list';
import type { Value } from '#tcl/values/value';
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
  const words = new Array<Value>(2 * items.length);
  items.forEach((item, index) => {
    words[2 * index] = ITEM_TAGS[item.kind];
    words[2 * index + 1] = itemToDict(item, vocabulary);
  });
  return list(words);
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
