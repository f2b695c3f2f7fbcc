import type { Line, Tone } from '#packages/console/report';
import { isTerminal } from '#packages/console/terminal';
import { widthOf, wrap } from './width';

export type Role = Tone | 'label' | 'prompt';

const DEFAULT_COLUMNS = 80;

/** Where a label leaves less room than this, its text goes under it. */
const MIN_TEXT_WIDTH = 24;

/** chalk is an ES module. Some releases of Node 21 to 23 warn when `require` loads one, and some refuse. */
function loadChalk(): typeof import('chalk') | undefined {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return process.features.require_module ? require('chalk') : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** How the shell's own output looks: its colours and its width. */
export class Style {
  constructor(
    private readonly colours: Partial<Record<Role, (text: string) => string>> = {},
    private readonly fixedColumns: number | undefined = undefined,
  ) {}

  /** With colours, unless the output is no terminal or the user has turned them off. */
  static forStdout(allowsColour: boolean): Style {
    if (!allowsColour || process.env.NO_COLOR || process.env.TERM === 'dumb' || !isTerminal(1)) return new Style();
    const chalk = loadChalk();
    if (chalk === undefined) return new Style();
    const { bold, cyan, dim, green, red, yellow } = new chalk.Chalk({ level: 1 });
    return new Style({
      title: bold,
      good: green,
      warning: yellow,
      bad: red,
      quiet: dim,
      label: cyan,
      prompt: bold.blue,
    });
  }

  get columns(): number {
    return this.fixedColumns ?? ((isTerminal(1) && process.stdout.columns) || DEFAULT_COLUMNS);
  }

  paint(text: string, role: Role | undefined): string {
    return (role && text.trim() !== '' && this.colours[role]?.(text)) || text;
  }

  /** Lines fitted to the width, each with its line end. */
  render(lines: readonly Line[]): string {
    const { columns } = this;
    return lines.map((line) => this.renderLine(line, columns)).join('');
  }

  private renderLine({ lead, text, tone }: Line, columns: number): string {
    const room = columns - widthOf(lead);
    if (tone !== 'code' && room < MIN_TEXT_WIDTH && widthOf(text) > room && lead.length > 4) {
      const label = lead.trim() === '' ? '' : `${this.paint(lead.trimEnd(), 'label')}\n`;
      return label + this.renderLine({ lead: '    ', text, tone }, columns);
    }
    const indent = ' '.repeat(widthOf(lead));
    return (tone === 'code' ? [text] : wrap(text, room))
      .map((part, index) => `${index === 0 ? this.paint(lead, 'label') : indent}${this.paint(part, tone)}\n`)
      .join('');
  }
}
