import { choose } from '#tcl/values/choices';
import type { Value } from '#tcl/values/value';
import { adler32, crc32 } from './packing';

/** What surrounds deflated data: nothing, or the header and trailer of RFC 1950 or RFC 1952. */
export type Format = 'raw' | 'zlib' | 'gzip';

export interface Mode {
  readonly format: Format;
  readonly compresses: boolean;
}

const MODES: Readonly<Record<string, Mode>> = {
  compress: { format: 'zlib', compresses: true },
  decompress: { format: 'zlib', compresses: false },
  deflate: { format: 'raw', compresses: true },
  gunzip: { format: 'gzip', compresses: false },
  gzip: { format: 'gzip', compresses: true },
  inflate: { format: 'raw', compresses: false },
};

export function readMode(word: Value): Mode {
  return MODES[choose(word, Object.keys(MODES), 'mode')];
}

/** The running checksum and length of uncompressed data, which a format's trailer records. */
export class Tally {
  checksum: number;
  private length = 0;

  constructor(private readonly format: Format) {
    this.checksum = format === 'gzip' ? 0 : 1;
  }

  add(bytes: Buffer): void {
    if (bytes.length === 0 || this.format === 'raw') return;
    this.checksum = (this.format === 'gzip' ? crc32 : adler32)(bytes, this.checksum);
    this.length = (this.length + bytes.length) >>> 0;
  }

  trailer(): Buffer {
    const trailer = Buffer.alloc({ raw: 0, zlib: 4, gzip: 8 }[this.format]);
    if (this.format === 'zlib') trailer.writeUInt32BE(this.checksum);
    if (this.format === 'gzip') trailer.writeUInt32LE(this.length, trailer.writeUInt32LE(this.checksum));
    return trailer;
  }
}
