import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { badOption } from '#tcl/io/channel-options';
import { Channels } from '#tcl/io/channels';
import type { Device, DeviceOptions } from '#tcl/io/device';
import { attempt } from '#tcl/io/posix-error';
import { NO_BYTES, TransformDevice } from '#tcl/io/scripted/transform-device';
import { fromBytes, lowBytes } from '#tcl/values/bytes';
import { choose } from '#tcl/values/choices';
import { asInt } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { Compressor } from './compressor';
import { Decompressor } from './decompressor';
import { type Mode, readMode } from './formats';
import { ZlibError } from './packing';
import { applySetting, LARGEST_SIZE, type StreamSettings } from './stream-settings';

const DEFAULT_LIMIT = 4096;

/** The device of `zlib push`. It converts in one direction, and lets the other pass as it is. */
class ZlibTransform extends TransformDevice {
  readonly options: DeviceOptions;

  constructor(
    below: Device,
    unread: Buffer,
    private readonly mode: Mode,
    private readonly codec: Compressor | Decompressor,
    private readonly settings: StreamSettings,
  ) {
    super(below, unread);
    this.options = {
      names: Object.keys(this.ownOptions()),
      list: () => [
        ...Object.entries(this.ownOptions()).flatMap((entry) => (entry[0] === '-limit' ? [] : entry)),
        ...(below.options?.list() ?? []),
      ],
      get: (name) => new Map(Object.entries(this.ownOptions())).get(name) ?? below.options?.get?.(name),
      set: (name, value) => this.setOption(name, value),
    };
  }

  read(size: number, wait: boolean): Buffer | undefined {
    const { codec } = this;
    if (codec instanceof Compressor) return this.readBelow(size, wait);
    for (;;) {
      const bytes = inZlibsWords(() => codec.take(size));
      if (bytes.length > 0 || codec.isAtEnd) return bytes;
      const more = this.readBelow(this.settings.limit ?? DEFAULT_LIMIT, wait);
      if (!more?.length) return more;
      codec.add(more);
    }
  }

  protected hasInput(): boolean {
    return this.codec instanceof Decompressor && (this.codec.hasOutput || this.codec.isAtEnd);
  }

  protected convertOutput(bytes: Buffer): Buffer {
    return this.codec instanceof Compressor ? this.codec.compress(bytes) : bytes;
  }

  protected finish(wait: boolean): void {
    const { codec } = this;
    try {
      if (codec instanceof Compressor) this.writeBelow(codec.compress(NO_BYTES, 'Z_FINISH'), wait);
      else this.unread = Buffer.concat([codec.unused, this.unread]);
    } finally {
      codec.close();
    }
  }

  private ownOptions(): Record<string, Value> {
    const { codec, settings } = this;
    const options: Record<string, Value> = { '-checksum': codec.checksum };
    if (this.mode.format !== 'gzip') options['-dictionary'] = fromBytes(settings.dictionary ?? NO_BYTES);
    else if (codec instanceof Decompressor) options['-header'] = codec.header;
    if (codec instanceof Decompressor) options['-limit'] = settings.limit ?? DEFAULT_LIMIT;
    return options;
  }

  private setOption(name: string, value: Value): void {
    const { codec, settings, below } = this;
    const takesDictionary = this.mode.format !== 'gzip';
    if (name === '-dictionary' && takesDictionary) {
      codec.setDictionary(lowBytes(value));
      settings.dictionary = lowBytes(value);
    } else if (name === '-flush' && codec instanceof Compressor) {
      const bytes = codec.compress(NO_BYTES, readFlush(str(value)));
      attempt('problem flushing channel', () => this.writeBelow(bytes, false));
    } else if (name === '-limit' && codec instanceof Decompressor) settings.limit = readLimit(value);
    else if (below.options?.set) below.options.set(name, value);
    else
      throw badOption(name, [...(takesDictionary ? ['-dictionary'] : []), this.mode.compresses ? '-flush' : '-limit']);
  }
}

/** A channel tells what exactly is wrong with the data, where a stream says only `data error`. */
function inZlibsWords(unpack: () => Buffer): Buffer {
  try {
    return unpack();
  } catch (error) {
    throw error instanceof ZlibError ? new TclError(error.detail) : error;
  }
}

function readFlush(word: string): 'Z_FULL_FLUSH' | 'Z_SYNC_FLUSH' {
  if (word === 'full' || word === 'sync') return word === 'full' ? 'Z_FULL_FLUSH' : 'Z_SYNC_FLUSH';
  throw new TclError(`unknown -flush type "${word}": must be full or sync`, ['TCL', 'VALUE', 'FLUSH']);
}

function readLimit(value: Value): number {
  const limit = asInt(value);
  if (limit >= 1 && limit <= LARGEST_SIZE) return limit;
  throw new TclError(`-limit must be between 1 and ${LARGEST_SIZE}`, ['TCL', 'VALUE', 'READLIMIT']);
}

function readSettings(words: readonly Value[], { format, compresses }: Mode): StreamSettings {
  const settings: StreamSettings = {};
  for (let index = 0; index < words.length; index += 2) {
    const option = choose(words[index], ['-dictionary', '-header', '-level', ...(compresses ? [] : ['-limit'])]);
    if (index + 1 === words.length) throw new TclError(`value missing for ${option} option`, ['TCL', 'ZIP', 'NOVAL']);
    if (option === '-dictionary' && format === 'gzip') {
      throw new TclError('a compression dictionary may not be set in the gzip format', ['TCL', 'ZIP', 'BADOPT']);
    }
    applySetting(settings, option, words[index + 1]);
  }
  return settings;
}

/** `zlib push`. */
export function pushTransform([modeName, id, ...words]: readonly Value[], interp: Interp): Value {
  const mode = readMode(modeName);
  const channel = interp.service(Channels).get(id);
  if (mode.compresses && !channel.access.write) {
    throw new TclError('compression may only be applied to writable channels', ['TCL', 'ZIP', 'UNWRITABLE']);
  }
  if (!mode.compresses && !channel.access.read) {
    throw new TclError('decompression may only be applied to readable channels', ['TCL', 'ZIP', 'UNREADABLE']);
  }
  const settings = readSettings(words, mode);
  const { format } = mode;
  const codec = mode.compresses ? new Compressor(format, settings) : new Decompressor(format, settings.dictionary);
  channel.replaceDevice((below, unread) => new ZlibTransform(below, unread, mode, codec, settings));
  return channel.name;
}
