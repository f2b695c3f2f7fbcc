/** The colours of an entry while it is typed. Nothing here runs any of it. */

import { AUTO_INDEX } from '#tcl/commands/autoload';
import { arityOf } from '#tcl/declaration';
import type { Interp } from '#tcl/interp';
import { type OutlineCommand, type OutlineWord, outermostCommands, outline } from '../analysis/outline';
import { parametersOf } from '../analysis/usage';
import type { Role } from '../display/style';
import { resolveCall, specOf } from '../session/defined-names';
import { isBarePem } from './entry';
import { promptCommandName } from './fallback';

/** Every key colours the whole entry anew. */
const MAX_LENGTH = 20_000;

const VARIABLE = /\\.|\$(?:\{[^}]*\}|(?:\w|::)+)/gs;

/** What declarations call the arguments that are scripts. */
const SCRIPT_PARAMETER = /^(?:body|script|command|start|next)$/;

class Highlighter {
  readonly roles: (Role | undefined)[];

  /** A proc may be called in the entry that defines it. */
  private readonly defined: ReadonlySet<string | undefined>;

  constructor(
    private readonly interp: Interp,
    private readonly text: string,
  ) {
    this.roles = Array(text.length).fill(undefined);
    this.defined = new Set(outline(text).map(({ words }) => (words[0]?.source === 'proc' ? words[1]?.source : '')));
  }

  script(commands: readonly OutlineCommand[]): void {
    let commentEnd = 0;
    for (const { words } of commands) {
      if (words.length === 0 || words[0].start < commentEnd) continue;
      if (words[0].source.startsWith('#')) {
        commentEnd = `${this.text}\n`.indexOf('\n', words[0].start);
        this.roles.fill('quiet', words[0].start, commentEnd);
      } else for (const index of words.keys()) this.word(words, index);
    }
  }

  private word(words: readonly OutlineWord[], index: number): void {
    const { source, start, end, scripts } = words[index];
    if (index === 0 && !/[$[{"\\]/.test(source)) {
      this.roles.fill(this.isKnown(source) ? 'command' : 'unknown', start, end);
    } else if (/^\{(?!\*\}.)/.test(source)) {
      const kind = this.kindOfBraces(
        words.map((word) => word.source),
        index,
      );
      if (kind === 'script') this.script(scripts[0]?.commands ?? []);
      if (kind === 'expression')
        for (const command of scripts[0]?.commands ?? []) command.words.forEach(this.substituted);
    } else {
      if (/^"|^-[a-z]/i.test(source)) this.roles.fill(source[0] === '"' ? 'string' : 'option', start, end);
      this.substituted(words[index]);
    }
  }

  private readonly substituted = ({ source, start, scripts }: OutlineWord): void => {
    for (const { 0: match, index } of source.matchAll(VARIABLE)) {
      if (match[0] === '$') this.roles.fill('variable', start + index, start + index + match.length);
    }
    for (const script of scripts.filter((each) => this.text[each.start] === '[')) {
      this.roles.fill(undefined, script.start, script.end);
      this.script(script.commands);
    }
  };

  private isKnown(name: string): boolean {
    if (this.interp.globalNamespace.findCommand(name) || this.defined.has(name)) return true;
    return promptCommandName(name) !== undefined || Object.hasOwn(AUTO_INDEX, name);
  }

  /** Most braces hold data, whose first word is no command. */
  private kindOfBraces(words: readonly string[], index: number): 'script' | 'expression' | 'data' {
    if (words[0] === 'if') return /^(?:else)?if$/.test(words[index - 1]) ? 'expression' : 'script';
    const { command, args } = resolveCall(this.interp, words.slice(0, index));
    const spec = specOf(command);
    if (!spec?.hasBodies && spec?.name !== 'proc') return 'data';
    const parameters = parametersOf(spec);
    const isLast = index === words.length - 1 && args.length + 1 >= arityOf(spec)[0];
    const parameter = (isLast ? parameters.at(-1) : parameters[args.length]) ?? '';
    if (spec.name === 'expr' || parameter === 'test') return 'expression';
    return SCRIPT_PARAMETER.test(parameter) || SCRIPT_PARAMETER.test(parameters[args.length]) ? 'script' : 'data';
  }
}

/** The role of each UTF-16 unit of the text. */
export function highlight(interp: Interp, text: string): (Role | undefined)[] {
  if (text.length > MAX_LENGTH || isBarePem(text)) return [];
  const highlighter = new Highlighter(interp, text);
  highlighter.script(outermostCommands(text));
  return highlighter.roles;
}
