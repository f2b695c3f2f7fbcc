import { memoize } from '#engine/memoize';

/** The names in a command's `options`, where each has one argument: `-days` for `-days n`. */
export const optionNames = memoize((declared: Readonly<Record<string, string>>): readonly string[] =>
  Object.keys(declared).map((usage) => usage.replace(/^\{?(.*?)\}? \S+$/, '$1')),
);
