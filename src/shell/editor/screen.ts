import type { Style } from '../display/style';
import type { View } from './editor';
import { clip, type Layout, layOut, type Roles, type Size } from './layout';
import { Text } from './text';

const ERASE_LINE_END = '\x1b[K';
const ERASE_BELOW = '\x1b[J';
const CLEAR_SCREEN = '\x1b[H\x1b[2J';

function move(count: number, direction: 'A' | 'C'): string {
  return count > 0 ? `\x1b[${count}${direction}` : '';
}

/** Gives the control sequences that draw each view of an entry over the last. */
export class Screen {
  /** How far the cursor is below the first row drawn. */
  private cursorRow = 0;

  constructor(
    private size: Size,
    private readonly style: Style,
    private readonly rolesOf: (text: string) => Roles,
  ) {}

  draw(view: View): string {
    return this.paint(clip(layOut(view, this.size, this.rolesOf(view.text.whole)), this.size.rows));
  }

  /** Draws all of the text, however tall, and moves to the line below. */
  finish(text: string): string {
    const drawing = this.paint(layOut({ text: new Text(text) }, this.size, this.rolesOf(text)));
    this.cursorRow = 0;
    return `${drawing}\r\n`;
  }

  clear(): string {
    this.cursorRow = 0;
    return CLEAR_SCREEN;
  }

  /** Terminals wrap long lines anew when resized, which carries the cursor to where the new layout has it. */
  resize(size: Size, view: View): string {
    this.size = size;
    this.cursorRow = clip(layOut(view, size), size.rows).cursor.row;
    return this.draw(view);
  }

  private colour(text: string, roles: Roles): string {
    let [coloured, start] = ['', 0];
    for (let end = 1; end <= text.length; end++) {
      if (end < text.length && roles[end] === roles[start]) continue;
      coloured += this.style.paint(text.slice(start, end), roles[start]);
      start = end;
    }
    return coloured;
  }

  private paint({ rows, cursor }: Layout): string {
    let drawing = `\r${move(this.cursorRow, 'A')}`;
    rows.forEach(({ prompt, text, roles, wraps }, index) => {
      // A terminal leaves a full row only when it is given something more to show.
      drawing += prompt + text === '' ? ' \r' : this.style.paint(prompt, 'prompt') + this.colour(text, roles);
      if (!wraps) drawing += index < rows.length - 1 ? `${ERASE_LINE_END}\r\n` : ERASE_BELOW;
    });
    this.cursorRow = cursor.row;
    return `${drawing}\r${move(rows.length - 1 - cursor.row, 'A')}${move(cursor.column, 'C')}`;
  }
}
