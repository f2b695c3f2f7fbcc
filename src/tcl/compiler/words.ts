import { literalOf, type Part, type Word } from '../syntax/tree';
import { str } from '../values/value';
import type { Js } from './code';
import type { Emitter } from './emitter';
import { KnownOperand, type Operand } from './operand';
import { knownVariable } from './variables';

/** Emits a word's substitutions, in order. */
export function emitWord(out: Emitter, word: Word): Operand {
  if (word.literal !== undefined) return new KnownOperand(out, word.literal, word.line);
  return emitElementName(out, word.parts) ?? { js: emitParts(out, word.parts) };
}

/** Gives a constant or a variable that holds the joined value. A lone substitution keeps its typed form. */
export function emitParts(out: Emitter, parts: readonly Part[]): Js {
  const literal = literalOf(parts);
  if (literal !== undefined) return new KnownOperand(out, literal).js;
  if (parts.length === 1) return emitPart(out, parts[0]);
  const joined = out.temp("''");
  for (const part of parts) {
    out.withTemps(() => {
      const value = emitPart(out, part);
      out.emit(`${joined} += ${typeof part === 'string' ? value : out.call(str, value)};`);
    });
  }
  return joined;
}

function emitPart(out: Emitter, part: Part): Js {
  if (typeof part === 'string') return out.constant(part);
  if (part.kind === 'script') return out.substitution(part.commands);
  return out.temp(knownVariable(out, part.name, part.index && emitParts(out, part.index)).get);
}

/** Keeps the key of `a($i)` apart, so that `set a($i) ...` need not join the name and split it again. */
function emitElementName(out: Emitter, parts: readonly Part[]): Operand | undefined {
  const [first, last] = [parts[0], parts[parts.length - 1]];
  if (typeof first !== 'string' || typeof last !== 'string' || !last.endsWith(')')) return undefined;
  const open = first.indexOf('(');
  if (open < 0) return undefined;
  const name = first.slice(0, open);
  const keyParts = [first.slice(open + 1), ...parts.slice(1, -1), last.slice(0, -1)].filter((part) => part !== '');
  const key = emitParts(out, keyParts);
  return { js: `(${out.constant(`${name}(`)} + ${out.call(str, key)} + ')')`, element: { name, key } };
}
