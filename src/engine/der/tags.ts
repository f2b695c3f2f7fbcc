/** Identifier octets of the universal types (X.680 8.4), with the constructed bit where DER sets it. */
export const Tag = {
  BOOLEAN: 0x01,
  INTEGER: 0x02,
  BIT_STRING: 0x03,
  OCTET_STRING: 0x04,
  NULL: 0x05,
  OBJECT_IDENTIFIER: 0x06,
  UTF8String: 0x0c,
  NumericString: 0x12,
  PrintableString: 0x13,
  T61String: 0x14,
  IA5String: 0x16,
  UTCTime: 0x17,
  GeneralizedTime: 0x18,
  VisibleString: 0x1a,
  GeneralString: 0x1b,
  UniversalString: 0x1c,
  BMPString: 0x1e,
  SEQUENCE: 0x30,
  SET: 0x31,
} as const;

/** The tag `[number]` of a field that holds bytes. */
export function primitive(number: number): number {
  return 0x80 | number;
}

/** The tag `[number]` of a field that holds other elements. */
export function constructed(number: number): number {
  return 0xa0 | number;
}

export function describeTag(tag: number): string {
  if ((tag & 0xc0) === 0x80) return `field [${tag & 0x1f}]`;
  const known = Object.entries(Tag).find(([, value]) => value === tag);
  return known ? known[0].replace('_', ' ') : `tag 0x${tag.toString(16).padStart(2, '0')}`;
}
