import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { evaluateInput } from './compiler/evaluate';
import { inContext, Jump } from './completion';
import { findEncoding } from './encodings/index';
import { abbreviate } from './errors';
import type { Interp } from './interp';
import { nativePath } from './io/paths';
import { posixError } from './io/posix-error';
import type { Value } from './values/value';

const END_OF_SCRIPT = 0x1a;

/** The text of a script, however an editor saved it. */
export function decodeScript(bytes: Buffer, encodingName?: string): string {
  const text = encodingName === undefined ? decodeByContent(bytes) : findEncoding(encodingName).decode(bytes);
  const end = text.indexOf(String.fromCharCode(END_OF_SCRIPT));
  return text.slice(text[0] === '\ufeff' ? 1 : 0, end < 0 ? undefined : end).replace(/\r\n?/g, '\n');
}

function decodeByContent(bytes: Buffer): string {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return bytes.toString('utf16le');
  if (first === 0xfe && second === 0xff)
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  // Binary data may follow the end mark, and says nothing about the encoding.
  const script = bytes.includes(END_OF_SCRIPT) ? bytes.subarray(0, bytes.indexOf(END_OF_SCRIPT)) : bytes;
  return isUtf8(script) ? script.toString() : findEncoding('cp1252').decode(script);
}

export function readScript(path: string, encodingName?: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(nativePath(path));
  } catch (error) {
    throw posixError(`couldn't read file "${path}"`, error);
  }
  return decodeScript(bytes, encodingName);
}

/** Runs a script file in the current frame. */
export function sourceFile(interp: Interp, path: string, kind: 'script' | 'top', encodingName?: string): Value {
  const text = readScript(path, encodingName);
  const { scriptFile } = interp;
  interp.scriptFile = path;
  try {
    return evaluateInput(interp, text, kind, { file: path });
  } catch (thrown) {
    if (thrown instanceof Jump) return thrown.leaveLevel();
    throw inContext(thrown, `file "${abbreviate(path, 150)}"`);
  } finally {
    interp.scriptFile = scriptFile;
  }
}
