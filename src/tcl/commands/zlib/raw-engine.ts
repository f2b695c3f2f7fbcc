import type { ZlibOptions } from 'node:zlib';
import { NO_BYTES } from '#tcl/io/scripted/transform-device';
import { nodeZlib, ZlibError } from './packing';

/** What lies under one of Node's zlib streams. */
interface Internals {
  readonly _handle: {
    writeSync(flush: number, input: Buffer, inAt: number, inSize: number, out: Buffer, at: number, size: number): void;
    onerror(message: string, errno: number, code: string): void;
  };

  /** After a write: the room left for output, and the input left unused. */
  readonly _writeState: Uint32Array;
  close(): void;
}

export type Flush = 'Z_NO_FLUSH' | 'Z_SYNC_FLUSH' | 'Z_FULL_FLUSH' | 'Z_FINISH';

export interface Step {
  readonly output: Buffer;
  readonly unused: Buffer;

  /** Whether it stopped for lack of room, and may have more to give. */
  readonly isFull: boolean;
}

const scratch = Buffer.allocUnsafeSlow(1 << 16);

/**
 * Node's deflate or inflate, a step at a time, with no header or checksum. Node's public calls are either asynchronous
 * or need all the data at once, so this drives the handle that they are built on.
 */
export class RawEngine {
  private readonly stream: Internals;
  private failure: { message: string; code: string } | undefined = undefined;

  constructor(kind: 'createDeflateRaw' | 'createInflateRaw', options: ZlibOptions) {
    this.stream = nodeZlib()[kind](options) as unknown as Internals;
    this.stream._handle.onerror = (message, _errno, code) => {
      this.failure = { message, code };
    };
  }

  step(input: Buffer, flush: Flush): Step {
    const failure = this.write(input, flush);
    if (failure) throw new ZlibError(failure.code === 'Z_DATA_ERROR' ? 'data' : 'stream', failure.message);
    const [room, left] = this.stream._writeState;
    const output = Buffer.from(scratch.subarray(0, scratch.length - room));
    return { output, unused: input.subarray(input.length - left), isFull: room === 0 };
  }

  /** For an inflater with no more to give. Node tells of the end only by not complaining when asked to finish. */
  isAtEnd(): boolean {
    return this.write(NO_BYTES, 'Z_FINISH') === undefined;
  }

  close(): void {
    this.stream.close();
  }

  private write(input: Buffer, flush: Flush): RawEngine['failure'] {
    this.failure = undefined;
    this.stream._handle.writeSync(nodeZlib().constants[flush], input, 0, input.length, scratch, 0, scratch.length);
    return this.failure;
  }
}
