/** The examples of the `asn` commands, most of which come in pairs that share a sample. */

const TEXT = 'hello';
const PARTS = '\\\n    [::asn::asnInteger 1] [::asn::asnNull]';

/** The arguments of each encoder. */
const SAMPLES: Readonly<Record<string, string>> = {
  Boolean: 'true',
  Integer: '65537',
  BigInteger: '\\\n    [::math::bignum::fromstr 123456789012345678901234567890]',
  Enumeration: '3',
  BitString: '101',
  Null: '',
  ObjectIdentifier: '{2 5 4 3}',
  UTCTime: '300101000000Z',
  GeneralizedTime: '20500101000000Z',
  NumericString: '123',
  Sequence: PARTS,
  Set: PARTS,
  SequenceFromList: `[list ${PARTS}]`,
  SetFromList: `[list ${PARTS}]`,
  Application: `1 ${TEXT}`,
  ApplicationConstr: `1 ${PARTS}`,
  Context: `0 ${TEXT}`,
  ContextConstr: `0 ${PARTS}`,
  Choice: `0 ${TEXT}`,
  ChoiceConstr: `0 ${PARTS}`,
  Tag: '16 U C',
  Length: '300',
};

const OTHERS: Readonly<Record<string, string>> = {
  defaultStringType: '::asn::defaultStringType BMP',
  asnGetNull: 'set data [::asn::asnNull]\n::asn::asnGetNull data',
  asnGetByte: taking('\\x30\\x00', 'asnGetByte data value'),
  asnGetBytes: taking(TEXT, 'asnGetBytes data 2 value'),
  asnGetBigLength: taking('[::asn::asnLength 300]', 'asnGetBigLength data value'),
  asnGetT61String: taking(`\\x14\\x05${TEXT}`, 'asnGetT61String data value'),
  asnGetVisibleString: taking(`\\x1a\\x05${TEXT}`, 'asnGetVisibleString data value'),
  asnPeekByte: taking('[::asn::asnNull]', 'asnPeekByte data value'),
  asnPeekTag: taking('[::asn::asnNull]', 'asnPeekTag data value class isConstructed'),
  asnRetag: 'set data [::asn::asnContext 0 hello]\n::asn::asnRetag data 4\nbinary encode hex $data',
  asnGetResponse: [
    'set channel [file tempfile]',
    'fconfigure $channel -translation binary',
    `puts -nonewline $channel [::asn::asnSequence ${PARTS}]`,
    'seek $channel 0',
    'binary encode hex [::asn::asnGetResponse $channel data]',
  ].join('\n'),
};

function taking(data: string, call: string): string {
  return `set data ${data}\n::asn::${call}\nset value`;
}

/** `name` is without its namespace. */
export function exampleOf(name: string): string {
  const type = name.replace(/^asn(?:Get)?/, '');
  const prelude = type === 'BigInteger' ? 'package require math::bignum\n' : '';
  const encoded = `[${`::asn::asn${type} ${SAMPLES[type] ?? TEXT}`.trim()}]`;
  const paired = name.startsWith('asnGet') ? taking(encoded, `${name} data value`) : `binary encode hex ${encoded}`;
  return OTHERS[name] ?? prelude + paired;
}
