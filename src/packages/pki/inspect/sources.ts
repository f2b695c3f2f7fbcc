/** The objects in the files, folders and servers that `--inspect` and `--expires` are given. */

import { type Stats, statSync } from 'node:fs';
import { PkiError } from '#engine/errors';
import { UnprovenRequest } from '#engine/formats/items';
import { kindOfDer } from '#engine/formats/kinds';
import { looksLikeSshKeys } from '#engine/formats/ssh/public-keys';
import { looksLikeDer, looksLikeJwk, plainText, unwrap } from '#engine/formats/unwrap';
import { MAX_INPUT_BYTES } from '#engine/limits';
import { askPassword, hasTerminal } from '#packages/console/password';
import { printable } from '#packages/console/printable';
import { isUrl, parseAddress, withoutPassword } from '#packages/tls/address';
import { asTclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { attempt, orUndefined } from '#tcl/io/posix-error';
import { listFolder, systemPath } from '#tcl/io/system-names';
import { fetchPems } from '../commands/servers';
import { readInputFile } from '../files';
import { contentsOfBytes, type Held } from '../reader/contents';

const PASSWORD_TRIES = 3;

export interface Found {
  /** A path, or a URL without its password. */
  readonly file: string;
  readonly held: Held;
}

function readStandardInput(interp: Interp): string {
  const stdin = interp.service(Channels).get('stdin');
  stdin.makeBinary();
  return stdin.read(MAX_INPUT_BYTES + 1);
}

function isLocked({ failure }: Held): boolean {
  return failure?.code === 'KEY NEEDS_PASSWORD';
}

/** An empty password leaves what is locked as it is. */
function unlock(interp: Interp, name: string, contents: string): Held[] {
  for (let tries = 1; ; tries++) {
    const password = askPassword(interp, `${tries > 1 ? 'Wrong password. ' : ''}Password for ${name}: `);
    try {
      const found = contentsOfBytes(contents, 'file', password);
      const wrong = found.find(({ failure }) => failure?.code === 'KEY BAD_PASSWORD');
      if (wrong) throw wrong.failure;
      return found;
    } catch (error) {
      const isWrong = error instanceof PkiError && error.code === 'KEY BAD_PASSWORD';
      if (!isWrong || tries === PASSWORD_TRIES || !hasTerminal()) throw error;
    }
  }
}

/** Whether a file is meant to hold objects, even if it turns out to be damaged. */
function seemsOurs(contents: string): boolean {
  const text = plainText(contents);
  return (
    looksLikeDer(contents) || looksLikeJwk(text) || looksLikeSshKeys(text) || /^[ \t]*-----(?:BEGIN|END) /m.test(text)
  );
}

/** Whether `--inspect` would have something to say of a file: what it holds, or what is wrong with it. */
export function isInspectable(contents: string): boolean {
  try {
    return seemsOurs(contents) || contentsOfBytes(contents, 'file', '').length > 0;
  } catch (error) {
    if (error instanceof PkiError) return error.code === 'INPUT WRONG_KIND';
    throw error;
  }
}

/** What cannot be read is reported, and does not stop the rest. */
export class Sources {
  readonly found: Found[] = [];
  hasFailed = false;

  /** By device and inode, since links may form a loop. */
  private readonly visitedFolders = new Set<string>();

  constructor(
    private readonly interp: Interp,
    private readonly wanted: 'everything' | 'certificates',
  ) {}

  get hasFolders(): boolean {
    return this.visitedFolders.size > 0;
  }

  /** `-` is standard input. `contents` are those of a file that has been read already. */
  add(name: string, contents?: string): void {
    const stats = orUndefined(() => statSync(systemPath(name)));
    if (name === '-') this.reporting(name, () => this.addContents(name, readStandardInput(this.interp), true));
    else if (stats?.isDirectory()) this.addFolder(name, stats);
    else if (stats || !isUrl(name))
      this.reporting(name, () => this.addContents(name, contents ?? readInputFile(name), true));
    else {
      const shown = withoutPassword(name);
      this.reporting(shown, () => this.addContents(shown, fetchPems(parseAddress(name)).join(''), true));
    }
  }

  complain(message: string): void {
    this.hasFailed = true;
    this.interp
      .service(Channels)
      .get('stderr')
      .write(`pkish: ${printable(message)}\n`);
  }

  private addFolder(path: string, { dev, ino }: Stats): void {
    if (this.visitedFolders.has(`${dev} ${ino}`)) return;
    this.visitedFolders.add(`${dev} ${ino}`);
    this.reporting(path, () => {
      for (const name of attempt(`couldn't list "${path}"`, () => listFolder(path)).sort()) {
        const member = path.replace(/\/?$/, '/') + name;
        this.reporting(member, () => this.addMember(member));
      }
    });
  }

  private addMember(path: string): void {
    const stats = attempt(`couldn't open "${path}"`, () => statSync(systemPath(path)));
    if (stats.isDirectory()) this.addFolder(path, stats);
    // Reading a pipe or a device could wait for ever.
    if (!stats.isFile() || stats.size > MAX_INPUT_BYTES) return;
    const contents = readInputFile(path);
    try {
      this.addContents(path, contents, false);
    } catch (error) {
      const isOtherFile = error instanceof PkiError && (error.code === 'INPUT WRONG_KIND' || !seemsOurs(contents));
      if (!isOtherFile) throw error;
    }
  }

  private addContents(file: string, contents: string, mayAsk: boolean): void {
    const wantsAll = this.wanted === 'everything';
    const asRead = contentsOfBytes(contents, 'file', '');
    const hidesWanted = asRead.some(isLocked) && (wantsAll || isPkcs12(contents));
    for (const held of hidesWanted && mayAsk ? unlock(this.interp, file, contents) : asRead) {
      const isDescribable = !held.failure || isLocked(held) || held.failure instanceof UnprovenRequest;
      if (wantsAll ? isDescribable : held.kind === 'certificate') this.found.push({ file, held });
      else if (wantsAll || (hidesWanted && isLocked(held))) this.complain(`${file}: ${held.failure?.message}`);
    }
  }

  private reporting(name: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      const { message } = error instanceof PkiError ? error : asTclError(error);
      this.complain(message.includes(`"${name}"`) ? message : `${name}: ${message}`);
    }
  }
}

function isPkcs12(contents: string): boolean {
  const source = unwrap(contents, 'container', 'file');
  return typeof source === 'string' ? source.includes('-----BEGIN PKCS12-----') : kindOfDer(source) === 'pkcs12';
}
