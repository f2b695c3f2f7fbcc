/** `pkish --inspect` */

import { printable, printableJson } from '#packages/console/printable';
import { type Line, line, paragraphs } from '#packages/console/report';
import { isTerminal } from '#packages/console/terminal';
import type { Description } from '#packages/pki/inspect/data/schema';
import { describeFile } from '#packages/pki/inspect/index';
import { bundleView } from '#packages/pki/inspect/text/views';
import { asTclError, ExitRequest } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { Channels } from '#tcl/io/channels';
import { Style } from '../display/style';

export interface InspectOptions {
  readonly json: boolean;
  readonly allowsColour: boolean;
}

interface DescribedFile {
  readonly file: string;
  readonly items: readonly Description[];
}

/** Undefined, after saying why, if the file cannot be read. */
function tryToDescribe(interp: Interp, file: string): DescribedFile | undefined {
  try {
    return { file, items: describeFile(interp, file) };
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const { message } = asTclError(error);
    const complaint = message.includes(`"${file}"`) ? message : `${file}: ${message}`;
    interp
      .service(Channels)
      .get('stderr')
      .write(`pkish: ${printable(complaint)}\n`);
    return undefined;
  }
}

/** One array for all the files, so `signedBy` is counted from its start. */
function asJson(described: readonly DescribedFile[]): string {
  const records: object[] = [];
  for (const { file, items } of described) {
    const first = records.length;
    for (const item of items) {
      const signer = item.kind === 'certificate' ? item.signedBy : undefined;
      records.push({ file, ...item, signedBy: signer === undefined ? undefined : first + signer });
    }
  }
  return `${printableJson(records)}\n`;
}

function asText(described: readonly DescribedFile[], withNames: boolean, style: Style): string {
  const heading = (file: string): Line[] => (withNames ? [line(`==> ${file} <==`, 'title')] : []);
  return style.render(paragraphs(described.map(({ file, items }) => [...heading(file), ...bundleView(items)])));
}

/** A file that fails does not stop the rest, but makes the exit status 1. */
export function inspectFiles(interp: Interp, files: readonly string[], options: InspectOptions): void {
  const style = isTerminal(1) ? Style.forStdout(options.allowsColour) : new Style({}, Infinity);
  const described = files.flatMap((file) => tryToDescribe(interp, file) ?? []);
  const text = options.json ? asJson(described) : asText(described, files.length > 1, style);
  interp.service(Channels).get('stdout').write(text);
  if (described.length < files.length) throw new ExitRequest(1);
}
