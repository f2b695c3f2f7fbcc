import { type Line, line } from '#packages/console/report';
import { countOf } from '#packages/console/wording';

const DUMPED_ROWS = 4;
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/g;

/** Text with a stray control character, such as a hostile name, is still text: it shows with escapes. */
export function isBinary(text: string): boolean {
  if (/[^\0-\xff]/.test(text)) return false;
  const sample = text.slice(0, 4096);
  const controls = sample.replaceAll('\x1b', '').match(CONTROL)?.length ?? 0;
  const highBytes = sample.match(/[\xa0-\xff]/g)?.length ?? 0;
  return controls > 0 && (controls + highBytes) * 4 > sample.length;
}

/** The first bytes, in hex and as ASCII. */
export function hexDump(bytes: string, columns: number): Line[] {
  const perRow = columns >= 72 ? 16 : columns >= 40 ? 8 : 4;
  const lines: Line[] = [];
  for (let offset = 0; offset < Math.min(bytes.length, perRow * DUMPED_ROWS); offset += perRow) {
    const row = bytes.slice(offset, offset + perRow);
    const hex = Buffer.from(row, 'latin1').toString('hex').replace(/../g, '$& ');
    const text = `${hex.padEnd(perRow * 3)} ${row.replace(/[^ -~]/g, '.')}`;
    lines.push(line(text, 'code', `${offset.toString(16).padStart(4, '0')}  `));
  }
  const isCut = bytes.length > perRow * DUMPED_ROWS;
  return [...lines, line(`${isCut ? '… ' : ''}${countOf(bytes.length, 'byte')}${isCut ? ' in all' : ''}`, 'quiet')];
}
