/** The names in a command's `options`, where each has one argument: `-days` for `-days n`. */
export function optionNames(declared: Readonly<Record<string, string>>): string[] {
  return Object.keys(declared).map((usage) => usage.replace(/^\{?(.*?)\}? \S+$/, '$1'));
}
