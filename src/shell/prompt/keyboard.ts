import { StringDecoder } from 'node:string_decoder';
import type { OpenTerminal } from '#packages/console/terminal';
import { orUndefined } from '#tcl/io/posix-error';
import { StreamDevice } from '#tcl/io/stream-device';
import { decodeKey, dependsOnWhatFollows, endPaste, type Key } from '../editor/keys';

/** The pieces of one key, or of one paste, come closer together than this. */
const BURST_GAP_MS = 30;

/** A paste that falls silent for this long has lost its end mark. */
const PASTE_GAP_MS = 2000;

/** The keys from a terminal, with those that were typed ahead. */
export class Keyboard {
  private pending = '';
  private lastArrival = 0;

  /** The last byte came on its own, as that of a key does and that of a paste does not. */
  private wasAlone = false;
  private isClosed = false;
  private wake: () => void = () => {};
  private readonly decoder = new StringDecoder();

  constructor(private readonly terminal: OpenTerminal) {
    const close = (): void => {
      this.isClosed = true;
      this.wake();
    };
    terminal.stream.on('data', (bytes) => this.accept(bytes));
    terminal.stream.on('end', close).on('error', close);
  }

  get hasTypeahead(): boolean {
    return this.pending !== '';
  }

  get hasInterrupt(): boolean {
    return this.pending.includes('\x03');
  }

  setRaw(isRaw: boolean): void {
    if (!this.isClosed) this.terminal.stream.setRawMode(isRaw);
  }

  /** Undefined once the terminal has gone. */
  async nextKey(): Promise<Key | undefined> {
    while (!this.isClosed) {
      const isLoneTab = this.pending === '\t' && this.wasAlone;
      if (!isLoneTab && dependsOnWhatFollows(this.pending) && (await this.arrival(BURST_GAP_MS))) continue;
      const decoded = decodeKey(this.pending);
      if (decoded) {
        this.pending = this.pending.slice(decoded.length);
        return decoded.key;
      }
      if (!(await this.arrival(this.hasTypeahead ? PASTE_GAP_MS : undefined))) this.pending = endPaste(this.pending);
    }
    return undefined;
  }

  /** Takes in the rest of a paste, which the terminal would echo and alter once it is out of raw mode. */
  async settle(): Promise<void> {
    while (this.hasTypeahead && Date.now() - this.lastArrival < BURST_GAP_MS) await this.arrival(BURST_GAP_MS);
    const device = new StreamDevice(this.terminal.descriptor, true);
    const bytes = orUndefined(() => device.read(4096, false));
    if (bytes?.length) this.accept(bytes);
  }

  /** The next line that was typed ahead, or as much as there is, for a script that reads its standard input. */
  takeLine(): string {
    const [line] = /^[^\r\n\x03]*(?:\r\n?|\n)?/.exec(this.pending) ?? [''];
    this.pending = this.pending.slice(line.length);
    return line.replace(/\r\n?/, '\n');
  }

  /** As a terminal does, Ctrl-C throws away what was typed before it. */
  discardInterrupted(): void {
    this.pending = this.hasInterrupt ? this.pending.slice(this.pending.indexOf('\x03') + 1) : '';
  }

  private accept(bytes: Buffer): void {
    this.wasAlone = bytes.length === 1;
    this.pending += this.decoder.write(bytes);
    this.lastArrival = Date.now();
    this.wake();
  }

  /** Whether anything happened within the time. */
  private arrival(limitMs: number | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = limitMs === undefined ? undefined : setTimeout(resolve, limitMs, false);
      this.wake = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}
