/** C0 and C1 controls, line separators, and the invisible marks that reorder or hide text. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u200b\u2028\u2029\u2060-\u2064\ufeff]/gu;

/** As a Tcl script would write the character. */
function escapeCharacter(character: string): string {
  const code = character.charCodeAt(0);
  return code < 0x100 ? `\\x${code.toString(16).padStart(2, '0')}` : `\\u${code.toString(16).padStart(4, '0')}`;
}

/** Text that stays on one line and cannot command a terminal. */
export function printable(text: string): string {
  return /[^ -~]/.test(text) ? text.replace(UNSAFE, escapeCharacter) : text;
}

/** As `printable`, keeping tabs and line ends. */
export function printableLines(text: string): string {
  return text.replace(UNSAFE, (character) => ('\t\n'.includes(character) ? character : escapeCharacter(character)));
}

/** JSON that reads back the same, with nothing in it that could command a terminal. */
export function printableJson(data: unknown): string {
  return JSON.stringify(data, undefined, 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
