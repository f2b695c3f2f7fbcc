/** `pkish --inspect` and `pkish --expires` */

import { printableJson } from '#packages/console/printable';
import { type Line, line } from '#packages/console/report';
import { isTerminal } from '#packages/console/terminal';
import { countOf } from '#packages/console/wording';
import { describeBundle } from '#packages/pki/inspect/data/relations';
import { expiryLine, findExpiring } from '#packages/pki/inspect/expiry';
import { Sources } from '#packages/pki/inspect/sources';
import { bundleParagraphs } from '#packages/pki/inspect/text/overview';
import { vocabularyOf } from '#packages/pki/oids';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { Style } from '../display/style';
import type { Invocation } from './arguments';

/** For monitors to tell from 1, a failure to read, and from 2, a wrong command line. */
const EXPIRING_STATUS = 3;

const MANY_OBJECTS = 200;
const PIECE_LENGTH = 1 << 15;

/** The text of some paragraphs, in pieces that are worth a write each. */
function* inPieces(paragraphs: Iterable<Line[]>, style: Style): Generator<string> {
  let [piece, gap] = ['', ''];
  for (const lines of paragraphs) {
    piece += gap + style.render(lines);
    gap = '\n';
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** Gives the exit status. `firstContents` are those of the first operand, if it has been read already. */
export function inspectFiles(interp: Interp, invocation: Invocation, firstContents?: string): number {
  const { operands, expires: days, json, color: allowsColour = true } = invocation;
  const sources = new Sources(interp, days === undefined ? 'everything' : 'certificates');
  for (const [index, name] of operands.entries()) sources.add(name, index === 0 ? firstContents : undefined);
  const { found } = sources;
  if (found.length > MANY_OBJECTS) interp.host.onBusy?.();
  if (found.length === 0 && !sources.hasFailed) {
    sources.complain(`found no ${days === undefined ? 'keys, certificates, requests or CRLs' : 'certificates'}`);
  }
  const style = isTerminal(1) ? Style.forStdout(allowsColour) : new Style({}, Infinity);
  const print = (records: readonly object[], view: () => Iterable<Line[]>): void => {
    const stdout = interp.service(Channels).get('stdout');
    if (json) stdout.write(`${printableJson(records)}\n`);
    else for (const piece of inPieces(view(), style)) stdout.write(piece);
  };
  if (days === undefined) {
    const items = describeBundle(
      found.map(({ held }) => held),
      vocabularyOf(interp),
    );
    const records = items.map((item, position) => ({ file: found[position].file, ...item }));
    const isOneFile = operands.length === 1 && !sources.hasFolders;
    print(records, () => bundleParagraphs(isOneFile ? items : records));
  } else {
    const expiring = findExpiring(found, days, vocabularyOf(interp));
    // cron mails whatever is written, so only a person at a terminal is told that all is well.
    const isAllWell = expiring.length === 0 && !sources.hasFailed && isTerminal(1);
    const comfort = `None of ${countOf(found.length, 'certificate')} ends within ${countOf(days, 'day')}.`;
    print(expiring, () => [isAllWell ? [line(comfort, 'good')] : expiring.map(expiryLine)]);
    if (expiring.length > 0) return EXPIRING_STATUS;
  }
  return sources.hasFailed ? 1 : 0;
}
