/** SCION 0.4's AS certificates, and their JSON as Go prints it. */

import type { SigningKey } from '../keys/keeper';
import { signMessage } from '../keys/signing';

/** Each field and its kind, in the sorted order in which Go prints them. */
export const FIELDS = {
  CanIssue: 'boolean',
  Comment: 'text',
  EncAlgorithm: 'text',
  ExpirationTime: 'integer',
  Issuer: 'text',
  IssuingTime: 'integer',
  SignAlgorithm: 'text',
  Signature: 'bytes',
  Subject: 'text',
  SubjectEncKey: 'bytes',
  SubjectSignKey: 'bytes',
  TRCVersion: 'integer',
  Version: 'integer',
} as const;

export type FieldName = keyof typeof FIELDS;

export const FIELD_NAMES = Object.keys(FIELDS) as readonly FieldName[];

interface Kinds {
  boolean: boolean;
  text: string;
  integer: bigint;
  bytes: Buffer;
}

export type Certificate = { readonly [Name in FieldName]: Kinds[(typeof FIELDS)[Name]] };

export interface Chain {
  readonly leaf: Certificate;
  readonly issuer: Certificate;
}

/** The members of an object, each already as JSON. */
type Members = readonly (readonly [name: string, json: string])[];

const INDENT = '    ';

export function certificateJson(certificate: Certificate, isIndented: boolean, names = FIELD_NAMES): string {
  return objectJson(
    names.map((name) => [name, valueJson(certificate[name])]),
    isIndented,
  );
}

export function chainJson({ leaf, issuer }: Chain, isIndented: boolean): string {
  return objectJson(
    [leaf, issuer].map((one, index) => [`${index}`, certificateJson(one, isIndented)]),
    isIndented,
  );
}

export function signedBytes(certificate: Certificate): Buffer {
  return Buffer.from(
    certificateJson(
      certificate,
      false,
      FIELD_NAMES.filter((name) => name !== 'Signature'),
    ),
  );
}

export function signCertificate(certificate: Certificate, key: SigningKey): Certificate {
  return { ...certificate, Signature: signMessage(signedBytes(certificate), { key, digest: 'sha512' }) };
}

function objectJson(members: Members, isIndented: boolean): string {
  if (!isIndented) return `{${members.map(([name, json]) => `"${name}":${json}`).join(',')}}`;
  const lines = members.map(([name, json]) => `\n"${name}": ${json}`).join(',');
  return `{${lines.replaceAll('\n', `\n${INDENT}`)}\n}`;
}

function valueJson(value: Kinds[keyof Kinds]): string {
  if (Buffer.isBuffer(value)) return `"${value.toString('base64')}"`;
  return typeof value === 'string' ? stringJson(value) : String(value);
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

/** The Go of SCION 0.4 had no `\b` or `\f`, and its strings cannot hold half of a surrogate pair. */
function stringJson(text: string): string {
  const escaped = text
    .replace(/\p{Cs}/gu, '\ufffd')
    .replace(/["\\\0-\x1f<>&\u2028\u2029]/g, (character) => SHORT_ESCAPES[character] ?? unicodeEscape(character));
  return `"${escaped}"`;
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
