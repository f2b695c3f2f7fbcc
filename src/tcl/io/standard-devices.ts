import { fstatSync, openSync } from 'node:fs';
import { ExitRequest } from '../errors';
import type { Device } from './device';
import { errnoOf, orUndefined } from './posix-error';
import { StreamDevice } from './stream-device';

export const STDOUT = 1;

/** One of the process's own three streams. */
export class StandardDevice extends StreamDevice {
  /** Loading node:tty would slow start-up, and to take /dev/null for a terminal does no harm. */
  mayBeTerminal(): boolean {
    return orUndefined(() => fstatSync(this.fd).isCharacterDevice()) ?? false;
  }

  override write(bytes: Buffer, wait: boolean): number {
    try {
      return super.write(bytes, wait);
    } catch (error) {
      throw this.fd === STDOUT && errnoOf(error) === 'EPIPE' ? new ExitRequest(0) : error;
    }
  }

  override close(): void {
    super.close();
    // Node counts on these three numbers never going to another file.
    openSync('/dev/null', 'r+');
  }

  protected override reopenNonBlocking(): number | undefined {
    const status = fstatSync(this.fd);
    // A socket, which is what a Node parent gives, cannot be reopened; but wrapping it makes it non-blocking.
    if (status.isSocket()) new (process.getBuiltinModule('node:net').Socket)({ fd: this.fd, readable: false });
    // A file would start again from its beginning, and never blocks anyway.
    return status.isFile() || status.isSocket() ? undefined : super.reopenNonBlocking();
  }
}

/** Hands output to the program that embeds the interpreter. */
export function hostDevice(receive: (bytes: Buffer) => void): Device {
  return {
    read: () => Buffer.alloc(0),
    write(bytes) {
      receive(bytes);
      return bytes.length;
    },
    close() {},
  };
}
