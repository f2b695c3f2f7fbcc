import type { Interp } from '#tcl/interp';
import type { Channel } from '#tcl/io/channel';
import { Channels } from '#tcl/io/channels';
import { TextFormat } from '#tcl/io/text-format';
import { decodeScript } from '#tcl/loader/script-file';
import { evaluateInput } from '#tcl/runner/evaluate';
import { inContext } from '#tcl/runtime/return-codes';
import { countLines } from '#tcl/syntax/characters';
import { isComplete } from '#tcl/syntax/parser';
import { MAX_SCRIPT_BYTES, scriptTooLarge } from '#tcl/values/limits';
import type { Value } from '#tcl/values/value';
import { offerPromptCommands } from '../prompt/fallback';

const UNDECODED = new TextFormat(undefined);

/** What V8 spends on joining one more line to a text, which counts towards the limit. */
const BYTES_PER_LINE = 32;

/** The next line of the script, or all of it if it is UTF-16. The script's own view of the channel is untouched. */
function readPiece(stdin: Channel): string | undefined {
  const { format, isBlocking } = stdin;
  const { translation } = stdin.input;
  stdin.setFormat(UNDECODED);
  [stdin.input.translation, stdin.isBlocking] = ['lf', true];
  try {
    const line = stdin.readLine();
    if (line === undefined) return undefined;
    const ending = stdin.input.isAtEnd ? '' : '\n';
    const rest = /^(?:\xff\xfe|\xfe\xff)/.test(line) ? stdin.read() : '';
    return decodeScript(Buffer.from(line + ending + rest, 'latin1'));
  } finally {
    stdin.setFormat(format);
    [stdin.input.translation, stdin.isBlocking] = [translation, isBlocking];
  }
}

/** Runs each command as soon as it has arrived, so that `gets stdin` reads what follows, as in tclsh. */
export function runPipedScript(interp: Interp): Value {
  offerPromptCommands(interp);
  let pending = '';
  let pendingLines = 0;
  let isContinued = false;
  let line = 1;
  for (;;) {
    const stdin = interp.service(Channels).find('stdin');
    const piece = stdin && readPiece(stdin);
    const mayComplete = piece !== undefined && (pending === '' || isContinued || /[}\]")]/.test(piece));
    isContinued = piece?.endsWith('\\\n') ?? false;
    pending += piece ?? '';
    if (pending.length + ++pendingLines * BYTES_PER_LINE > MAX_SCRIPT_BYTES)
      throw scriptTooLarge('an unfinished command');
    if (piece !== undefined && !(mayComplete && isComplete(pending))) continue;
    try {
      evaluateInput(interp, pending, 'top', { firstLine: line });
    } catch (thrown) {
      throw inContext(thrown, 'standard input');
    }
    if (piece === undefined) return '';
    line += countLines(pending);
    [pending, pendingLines] = ['', 0];
  }
}
