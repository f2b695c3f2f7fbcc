import type { Line, Tone } from '#packages/console/report';
import { pad, truncate, widthOf } from './width';

export interface TableRow {
  readonly cells: readonly string[];
  readonly tone?: Tone;
}

const GAP = '  ';

/** One line a row. Empty columns are dropped, and the widest are cut until all fit. */
export function table(headings: readonly string[], rows: readonly TableRow[], columns: number): Line[] {
  const shown = [...headings.keys()].filter((column) => rows.some(({ cells }) => cells[column] !== ''));
  const all: TableRow[] = [{ cells: headings, tone: 'quiet' }, ...rows];
  const widths = shown.map((column) =>
    all.reduce((widest, { cells }) => Math.min(Math.max(widest, widthOf(cells[column])), columns), 0),
  );
  const total = widths.reduce((sum, width) => sum + width + GAP.length, -GAP.length);
  for (let excess = total - columns; excess > 0; excess--) widths[widths.indexOf(Math.max(...widths))]--;
  return all.map(({ cells, tone }) => {
    const texts = shown.map((column, index) => pad(truncate(cells[column], widths[index]), widths[index]));
    return { lead: '', text: texts.join(GAP).trimEnd(), tone };
  });
}
