/** A way to write text as bytes. As in Tcl 8.6, neither direction ever fails. */
export interface Encoding {
  readonly name: string;
  encode(text: string): Buffer;
  decode(bytes: Uint8Array): string;

  /** How many leading bytes form complete characters, for channels that read in blocks. */
  wholeLength(bytes: Uint8Array): number;
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
