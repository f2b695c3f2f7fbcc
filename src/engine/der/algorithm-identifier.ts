import type { Oid } from './oid';
import type { DerReader } from './reader';
import * as der from './writer';

/** RFC 5280 4.1.1.2 */
export interface AlgorithmIdentifier {
  readonly oid: Oid;
  /** One DER element, whose type depends on the algorithm. */
  readonly parameters?: Buffer;
}

export function decodeAlgorithmIdentifier(reader: DerReader): AlgorithmIdentifier {
  return reader.sequence((fields) => ({ oid: fields.oid(), parameters: fields.done ? undefined : fields.element() }));
}

export function encodeAlgorithmIdentifier({ oid, parameters }: AlgorithmIdentifier): Buffer {
  return der.sequence(der.oid(oid), parameters);
}

/** Absent and NULL parameters mean the same, and signers write either (RFC 4055 5). */
export function isSameAlgorithm(a: AlgorithmIdentifier, b: AlgorithmIdentifier): boolean {
  return a.oid === b.oid && (a.parameters ?? der.NULL).equals(b.parameters ?? der.NULL);
}
