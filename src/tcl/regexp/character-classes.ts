const VISIBLE = String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}`;

/** The inside of a JavaScript `[...]` with the `u` flag, for each class of `string is` and `regexp`. */
export const CLASS_MEMBERS = {
  alnum: String.raw`\p{L}\p{Nd}`,
  alpha: String.raw`\p{L}`,
  ascii: String.raw`\0-\x7f`,
  blank: String.raw` \t`,
  cntrl: String.raw`\p{Cc}\p{Cf}\ue000-\uf8ff`,
  digit: String.raw`\p{Nd}`,
  graph: VISIBLE,
  lower: String.raw`\p{Ll}`,
  print: String.raw`${VISIBLE}\p{Z}`,
  punct: String.raw`\p{P}`,
  space: String.raw`\t-\r\p{Z}\x85\u180e\u200b\u2060\ufeff`,
  upper: String.raw`\p{Lu}`,
  xdigit: '0-9A-Fa-f',
  word: String.raw`\p{L}\p{Nd}\p{Pc}`,
};

export type ClassName = keyof typeof CLASS_MEMBERS;
