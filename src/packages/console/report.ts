import { TclObject } from '#tcl/values/value';
import { printable } from './printable';

/** What a line means, for a terminal to show by colour. `code` is never broken to fit. */
export type Tone = 'title' | 'good' | 'warning' | 'bad' | 'quiet' | 'code';

/** `lead` is the indent and any label. Text that is too wide carries on under its own start. */
export interface Line {
  readonly lead: string;
  readonly text: string;
  readonly tone?: Tone;
}

/** A label and what it has to say, a line for each text. A field with nothing to say is left out. */
export type Field = readonly [label: string, texts: string | readonly string[] | undefined, tone?: Tone];

const BLANK_LINE: Line = { lead: '', text: '' };

export function line(text: string, tone?: Tone, lead = ''): Line {
  return { lead: printable(lead), text: printable(text), tone };
}

/** Fields one under another, with their texts lined up. */
export function fieldLines(fields: readonly Field[], indent = '  '): Line[] {
  const shown = fields.filter(([, texts]) => texts !== undefined && texts.length > 0);
  const width = shown.reduce((widest, [label]) => Math.max(widest, label.length), 0) + 2;
  const lines: Line[] = [];
  for (const [label, texts = [], tone] of shown) {
    if (typeof texts === 'string') lines.push(line(texts, tone, indent + label.padEnd(width)));
    else
      for (const [index, text] of texts.entries())
        lines.push(line(text, tone, indent + (index === 0 ? label : '').padEnd(width)));
  }
  return lines;
}

/** Groups of lines with an empty one between them. */
export function paragraphs(groups: readonly (readonly Line[])[]): Line[] {
  return groups.flatMap((group) => (group.length === 0 ? [] : [BLANK_LINE, ...group])).slice(1);
}

/** To a script this is plain text. The prompt finds the lines behind it, and colours and wraps them. */
export class Report extends TclObject {
  private text: string | undefined = undefined;

  constructor(readonly lines: readonly Line[]) {
    super();
  }

  override isEmpty(): boolean {
    return this.lines.length === 0;
  }

  override toString(): string {
    this.text ??= this.lines.map(({ lead, text }) => lead + text).join('\n');
    return this.text;
  }
}
