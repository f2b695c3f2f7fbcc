import { isTerminal } from '#packages/console/terminal';
import type { Interp } from '#tcl/interp';
import { Channels, STANDARD_NAMES } from '#tcl/io/channels';
import { orUndefined } from '#tcl/io/posix-error';
import { waitFor } from '#tcl/io/sleep';
import { STDOUT, StandardDevice } from '#tcl/io/standard-devices';
import type { Keyboard } from './keyboard';
import { Progress } from './progress';

const STDERR = 2;
const NEWLINE = 0x0a;

function writeTo(descriptor: number, text: string): void {
  const device = new StandardDevice(descriptor);
  orUndefined(() => device.write(Buffer.from(text), true));
}

/** Shares the terminal between the prompt, its spinner, and the commands that it runs. */
export class Streams {
  readonly progress: Progress | undefined;

  /** `unknown` once the user or another program may have moved it. */
  cursor: 'line start' | 'mid-line' | 'unknown' = 'line start';

  /** Without a keyboard, the terminal is taken to know no control sequences. */
  constructor(
    private readonly interp: Interp,
    readonly keyboard: Keyboard | undefined,
  ) {
    this.progress = keyboard && new Progress((text) => this.write(text));
    STANDARD_NAMES.forEach((name, descriptor) => {
      const channel = interp.service(Channels).find(name);
      if (channel && isTerminal(descriptor)) channel.device = new SharedDevice(descriptor, this);
    });
  }

  /** The prompt's own output goes past the channels, which a script may have closed or reconfigured. */
  write(text: string): void {
    writeTo(STDOUT, text);
  }

  writeError(text: string): void {
    writeTo(STDERR, text);
  }

  /** Shows all that a command wrote, and leaves the cursor at the start of an empty line. */
  endOutput(): void {
    this.progress?.stop();
    for (const name of ['stdout', 'stderr']) this.interp.service(Channels).find(name)?.flush();
    if (this.cursor === 'mid-line') this.write('\n');
    // A row of spaces spills onto the next line only if it did not start at the margin.
    if (this.cursor === 'unknown' && this.keyboard) this.write(`${' '.repeat(process.stdout.columns)}\r\x1b[K`);
    this.cursor = 'line start';
  }
}

/** A standard stream that keeps the spinner out of its way. */
class SharedDevice extends StandardDevice {
  private typedAhead = Buffer.alloc(0);

  constructor(
    descriptor: number,
    private readonly streams: Streams,
  ) {
    super(descriptor);
  }

  override read(size: number, wait: boolean): Buffer | undefined {
    this.streams.progress?.hide();
    if (this.typedAhead.length === 0) this.typedAhead = Buffer.from(this.streams.keyboard?.takeLine() ?? '');
    const early = this.typedAhead.subarray(0, size);
    this.typedAhead = this.typedAhead.subarray(size);
    if (early.length > 0) return early;
    // Ctrl-C cannot stop a read that blocks.
    const bytes = wait ? waitFor(() => super.read(size, false)) : super.read(size, false);
    if (bytes) this.streams.cursor = 'unknown';
    return bytes;
  }

  override write(bytes: Buffer, wait: boolean): number {
    const { streams } = this;
    streams.progress?.hide();
    streams.cursor = 'unknown';
    const count = super.write(bytes, wait);
    streams.cursor = bytes[count - 1] === NEWLINE ? 'line start' : 'mid-line';
    if (streams.cursor === 'line start') streams.progress?.allow();
    return count;
  }

  /** Another program is about to have the terminal. */
  override descriptor(): number {
    this.streams.progress?.stop();
    this.streams.cursor = 'unknown';
    return super.descriptor();
  }
}
