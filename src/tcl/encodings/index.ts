import { TclError } from '../errors';
import type { Interp } from '../interp';
import type { Value } from '../values/value';
import { SET_NAMES, setEncoding } from './character-sets';
import { CODE_PAGES, codePage } from './code-pages';
import type { Encoding } from './encoding';
import { ISO_2022, iso2022 } from './iso2022';
import { ascii, identity, latin1, utf8, utf16 } from './unicode';

export type { Encoding };

const loaded = new Map([utf8, identity, utf16, latin1, ascii].map((encoding) => [encoding.name, encoding]));

function build(name: string): Encoding | undefined {
  const initialSet = ISO_2022.get(name);
  if (initialSet) return iso2022(name, initialSet);
  const set = SET_NAMES.find((known) => known === name);
  return set ? setEncoding(set) : codePage(name);
}

export function findEncoding(name: string): Encoding {
  const encoding = loaded.get(name) ?? build(name);
  if (encoding === undefined) throw new TclError(`unknown encoding "${name}"`, ['TCL', 'LOOKUP', 'ENCODING', name]);
  loaded.set(name, encoding);
  return encoding;
}

export function encodingNames(): string[] {
  return [...new Set([...loaded.keys(), ...CODE_PAGES, ...SET_NAMES, ...ISO_2022.keys()])];
}

/** What `encoding system` and `encoding dirs` set. */
export class EncodingSettings {
  system: Encoding = utf8;
  folders: Value = '';
}

export function systemEncoding(interp: Interp): Encoding {
  return interp.service(EncodingSettings).system;
}
