import type { Key } from './keys';
import type { Roles } from './layout';
import { Browser, Search } from './recall';
import { Text } from './text';

export interface Candidate {
  /** What replaces the text from the start of the completion to the cursor. */
  readonly text: string;
  readonly label: string;
}

export interface Completions {
  readonly start: number;
  readonly candidates: readonly Candidate[];
}

/** What the editor needs to know of the language and the session. */
export interface EditorHost {
  readonly history: readonly string[];
  isComplete(text: string): boolean;
  openDepth(text: string): number;
  rolesOf(text: string): Roles;
  complete(textBeforeCursor: string): Completions;
}

/** What to draw: the text, and under it a status line or the choices of a completion. */
export interface View {
  readonly text: Text;
  readonly status?: string;
  readonly choices?: readonly string[];
}

/** What a key asks for beyond a change to the text. */
export type Request = 'submit' | 'cancel' | 'leave' | 'clear screen' | 'suspend';

type Target = (text: Text) => number;

const INDENT = '    ';

const SYNONYMS: Readonly<Record<string, string>> = {
  'ctrl-a': 'home',
  'ctrl-e': 'end',
  'ctrl-b': 'left',
  'ctrl-f': 'right',
  'ctrl-d': 'delete',
  'alt-b': 'alt-left',
  'alt-f': 'alt-right',
  'alt-d': 'alt-delete',
};

const MOVES: Readonly<Record<string, Target>> = {
  left: (text) => text.previousCharacter,
  right: (text) => text.nextCharacter,
  home: (text) => text.lineStart,
  end: (text) => text.lineEnd,
  'alt-left': (text) => text.previousWord,
  'alt-right': (text) => text.nextWord,
};

/** Deletions that Ctrl-Y can put back. */
const CUTS: Readonly<Record<string, Target>> = {
  'ctrl-u': (text) => text.lineStart,
  'ctrl-k': (text) => Math.max(text.lineEnd, text.nextCharacter),
  'ctrl-w': (text) => text.previousArgument,
  'alt-backspace': (text) => text.previousWord,
  'alt-delete': (text) => text.nextWord,
};

const REQUESTS: Readonly<Record<string, Request>> = {
  'ctrl-c': 'cancel',
  'ctrl-l': 'clear screen',
  'ctrl-z': 'suspend',
};

function commonStart(texts: readonly string[]): string {
  const characters = [...texts[0]];
  while (!texts.every((text) => text.startsWith(characters.join('')))) characters.pop();
  return characters.join('');
}

/** The editing of one entry. It does no input or output. */
export class Editor {
  private text = new Text();
  private cut = '';
  private choices: readonly string[] | undefined;
  private browser: Browser | undefined;
  private search: Search | undefined;

  constructor(private readonly host: EditorHost) {}

  get view(): View {
    const { text, search, choices } = this;
    if (!search) return { text, choices };
    return { text: search.found, status: `reverse search${search.hasFailed ? ' (no match)' : ''}: ${search.query}` };
  }

  /** A key with more input behind it `isPasted`, and pasted text has its own indentation. */
  press(key: Key, isPasted = false): Request | undefined {
    this.choices = undefined;
    if (this.search && this.pressInSearch(this.search, key)) return undefined;
    if (key.name === 'ctrl-d' && this.text.whole === '') return 'leave';
    if (key.name === 'enter' && this.host.isComplete(this.text.whole)) return 'submit';
    const name = SYNONYMS[key.name] ?? key.name;
    if (name in MOVES) this.text = this.text.movedTo(MOVES[name](this.text));
    else if (name in CUTS) this.cutTo(CUTS[name](this.text));
    else if (name === 'enter' || name === 'alt-enter') this.breakLine(isPasted);
    else this.edit(name, key.text ?? '');
    return REQUESTS[name];
  }

  private edit(name: string, typed: string): void {
    const { text } = this;
    if (name === 'text') this.insert(typed);
    else if (name === 'backspace') this.replace(text.previousCharacter, '');
    else if (name === 'delete') this.replace(text.nextCharacter, '');
    else if (name === 'ctrl-y') this.replace(text.cursor, this.cut);
    else if (name === 'tab') this.complete();
    else if (name === 'up' || name === 'ctrl-p') this.moveOrBrowse(name === 'up' ? text.above : undefined, -1);
    else if (name === 'down' || name === 'ctrl-n') this.moveOrBrowse(name === 'down' ? text.below : undefined, 1);
    else if (name === 'ctrl-r') this.search = new Search(this.host.history, text);
  }

  private breakLine(isPasted: boolean): void {
    const { before, after, cursor } = this.text;
    const depth = isPasted ? 0 : this.host.openDepth(before + (/^[}\]]/.exec(after)?.[0] ?? ''));
    this.replace(cursor, `\n${INDENT.repeat(depth)}`);
  }

  /** A closing brace takes back one step of the indentation before it. */
  private insert(typed: string): void {
    const { text } = this;
    const closes = /^[}\]]/.test(typed) && text.lineStart > 0 && /^(?: {4})+$/.test(text.upTo(text.lineStart));
    this.replace(text.cursor - (closes ? INDENT.length : 0), typed);
  }

  /** False if the key ends the search, and should then act on what was found. */
  private pressInSearch(search: Search, { name, text = '' }: Key): boolean {
    if (name === 'text') search.extend(text);
    else if (name === 'backspace') search.shorten();
    else if (name === 'ctrl-r') search.older();
    else if (name === 'ctrl-g') this.search = undefined;
    else {
      [this.text, this.search, this.browser] = [new Text(search.found.whole), undefined, undefined];
      return name === 'tab';
    }
    return true;
  }

  private replace(position: number, text: string): void {
    this.text = this.text.replacing(position, text);
    this.browser = undefined;
  }

  private cutTo(position: number): void {
    this.cut = this.text.upTo(position) || this.cut;
    this.replace(position, '');
  }

  private moveOrBrowse(position: number | undefined, direction: -1 | 1): void {
    this.browser ??= new Browser(this.host.history, this.text);
    this.text = position === undefined ? this.browser.step(direction) : this.text.movedTo(position);
  }

  private complete(): void {
    const { text } = this;
    if (text.upTo(text.lineStart).trim() === '') {
      this.replace(text.cursor, '\t');
      return;
    }
    const { start, candidates } = this.host.complete(text.before);
    if (candidates.length === 0) return;
    const common = commonStart(candidates.map((candidate) => candidate.text));
    if (candidates.length > 1) this.choices = candidates.map(({ label }) => label);
    if (candidates.length > 1 && !common.includes(text.upTo(start))) return;
    const isFollowed = /^[\s\]}"]/.test(text.after);
    this.replace(start, isFollowed ? common.replace(/(?<!\\) $/, '') : common);
  }
}
