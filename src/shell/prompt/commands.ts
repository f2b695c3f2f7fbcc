/** The commands that only the prompt, `-e` and piped input have. */

import { writeFileSync } from 'node:fs';
import { type Line, line } from '#packages/console/report';
import { countOf } from '#packages/console/wording';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { errnoOf, posixCode, posixError } from '#tcl/io/posix-error';
import { systemPath } from '#tcl/io/system-names';
import { choose } from '#tcl/values/choices';
import { str, type Value } from '#tcl/values/value';
import { Style } from '../display/style';
import { describeVariables } from '../display/variables';
import { listTopics, type Topic } from '../help/catalog';
import { findHelp } from '../help/lookup';
import { Transcript } from './transcript';

/** The style in which these commands print. The prompt puts its own here. */
export class Appearance {
  style = new Style();
}

export function helpTopics(): Topic[] {
  return listTopics(promptCommands);
}

function print(interp: Interp, lines: readonly Line[]): Value {
  interp.service(Channels).get('stdout').write(interp.service(Appearance).style.render(lines, true));
  return '';
}

function saveSession([path, option]: readonly Value[], interp: Interp): Value {
  const flag = option !== undefined && choose(option, ['-force']) ? 'w' : 'wx';
  const transcript = interp.service(Transcript);
  try {
    writeFileSync(systemPath(str(path)), transcript.toScript(), { flag });
  } catch (error) {
    if (errnoOf(error) !== 'EEXIST') throw posixError(`couldn't write "${path}"`, error);
    throw new TclError(`"${path}" already exists: add -force to replace it`, posixCode('EEXIST'));
  }
  return print(interp, [line(`Saved ${countOf(transcript.length, 'command')} to ${path}.`)]);
}

export const promptCommands: readonly CommandSpec[] = [
  {
    name: 'help',
    usage: '?word ...?',
    summary: 'Lists the commands, or explains a command or topic, or searches them and the cookbook for words.',
    example: 'help sign',
    run: (words, interp) => print(interp, findHelp(interp, helpTopics(), words.map(str).join(' '))),
  },
  {
    name: 'vars',
    usage: '?pattern?',
    summary: "Lists your variables and what each holds; with a pattern, Tcl's own too.",
    example: 'set key [::pki::rsa::generate 2048]\nvars',
    run: ([pattern], interp) =>
      print(interp, describeVariables(interp, pattern?.toString(), interp.service(Appearance).style.columns)),
  },
  {
    name: 'save_session',
    usage: 'path ?-force?',
    summary: 'Writes the commands that succeeded at the prompt as a script, without passwords or private keys.',
    options: { '-force': 'Replaces the file if it exists.' },
    example: 'save_session today.pki',
    run: saveSession,
  },
];
