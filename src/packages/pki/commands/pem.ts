import { PkiError } from '../../../engine/errors';
import {
  decodePemBody,
  encodePemBody,
  findPemBlocks,
  formatPemBlock,
  type PemContents,
} from '../../../engine/pem/blocks';
import { decryptPemContents, encryptPemBody, isEncrypted, wrongPassword } from '../../../engine/pem/encryption';
import { kindOfLabel, type ObjectKind } from '../../../engine/pem/input';
import type { Vocabulary } from '../../../engine/x509/name-text';
import type { CommandSpec } from '../../../tcl/command';
import { asBytes, fromBytes } from '../../../tcl/values/bytes';
import { dict } from '../../../tcl/values/dict';
import { list } from '../../../tcl/values/list';
import { asBoolean } from '../../../tcl/values/numbers';
import { str, type Value } from '../../../tcl/values/value';
import { hashOrder } from '../../../tcl/variables/hash-order';
import { vocabularyOf } from '../oids';
import { parseCertificate, parsePrivateKey, parsePublicKey, parseRequest } from '../parsers';
import { exampleWithCa } from './examples';

/** How `::pki::parse` announces and parses each kind of block. */
const ITEMS: Record<
  Exclude<ObjectKind, 'crl'>,
  readonly [tag: string, parse: (pem: string, vocabulary: Vocabulary) => Value]
> = {
  'private key': ['key', (pem) => parsePrivateKey(pem)],
  'public key': ['public_key', parsePublicKey],
  certificate: ['certificate', parseCertificate],
  'certificate request': ['certificate_request', parseRequest],
};

export const pemCommands: readonly CommandSpec[] = [
  {
    name: '::pki::parse',
    usage: 'text ?errorOnUnknownType?',
    summary: 'Reads every PEM block of a text, giving kinds and dicts in turn.',
    example: exampleWithCa('lmap {kind item} [::pki::parse "$pem[::pki::key $key]"] {set kind}'),
    run([text, errorOnUnknownType = 0], interp) {
      const vocabulary = vocabularyOf(interp);
      const items: Value[] = [];
      for (const { label, body } of findPemBlocks(str(text))) {
        const kind = kindOfLabel(label);
        if (kind && kind !== 'crl') {
          const [tag, parse] = ITEMS[kind];
          // tcllib puts an empty line on each side of the body, and `raw` shows it.
          items.push(tag, parse(formatPemBlock({ label, body: `${body}\n` }), vocabulary));
        } else if (asBoolean(errorOnUnknownType)) {
          throw new PkiError('INPUT WRONG_KIND', `Unable to parse key with type ${label}`);
        }
      }
      return list(items);
    },
  },
  {
    name: '::pki::_parse_pem',
    usage: 'pem begin end ?password?',
    summary: 'Decodes what stands between two lines; text without them is returned as the data.',
    hidden: true,
    run([pem, begin, end, password = '']) {
      const lines = str(pem).split(/\r?\n/);
      const first = lines.indexOf(str(begin));
      const last = first < 0 ? -1 : lines.indexOf(str(end), first);
      if (last < 0) return dict({ data: pem });
      return contentsToDict(decodePemBody(lines.slice(first + 1, last).join('\n')), str(password));
    },
  },
  {
    name: '::pki::_encode_pem',
    usage: 'data begin end ?password? ?algo?',
    summary: 'Encodes bytes between two lines.',
    hidden: true,
    run([data, begin, end, password = '', cipher = 'aes-256-cbc']) {
      const bytes = asBytes(data);
      const body =
        str(password) === '' ? encodePemBody(bytes) : encryptPemBody(bytes, str(password), str(cipher).toUpperCase());
      return `${str(begin)}\n${body}${str(end)}\n`;
    },
  },
];

/** The headers and `data`, in the order of a Tcl array. Decrypted data keeps its padding, as in tcllib. */
function contentsToDict(contents: PemContents, password: string): Value {
  if (isEncrypted(contents) && password === '') return dict({ error: 'ENCRYPTED' });
  const data = isEncrypted(contents) ? decryptPemContents(contents, password).at(0) : contents.data;
  if (!data) throw wrongPassword();
  const fields = new Map(contents.headers).set('data', fromBytes(data));
  return dict(hashOrder(fields.keys()).map((name) => [name, fields.get(name)] as const));
}
