import { asDict, toDict } from '#tcl/values/dict';
import type { Value } from '#tcl/values/value';

// Nested dicts, reached by a path of keys.

export function entryOf(value: Value, key: Value): Value {
  return asDict(value).require(key);
}

export function valueAt(root: Value, path: readonly Value[], start = 0): Value {
  let value = root;
  for (let index = start; index < path.length; index++) value = entryOf(value, path[index]);
  return value;
}

/** Undefined if a key is missing, or a value on the way is no dict. */
export function findValueAt(root: Value, path: readonly Value[], start = 0): Value | undefined {
  let value: Value | undefined = root;
  for (let index = start; index < path.length && value !== undefined; index++) value = toDict(value)?.get(path[index]);
  return value;
}

/** Sets the value at the first `length` keys of `path`, making dicts on the way. */
export function withValueAt(root: Value, path: readonly Value[], length: number, value: Value): Value {
  if (length <= 1) return length === 0 ? value : asDict(root).with(path[0], value);
  const parents = [asDict(root)];
  for (let depth = 0; depth < length - 1; depth++) parents.push(asDict(parents[depth].get(path[depth]) ?? ''));
  return parents.reduceRight((inner: Value, parent, depth) => parent.with(path[depth], inner), value);
}

export function withoutValueAt(root: Value, path: readonly Value[]): Value {
  const outer = path.slice(0, -1);
  return withValueAt(root, outer, outer.length, asDict(valueAt(root, outer)).without(path[outer.length]));
}
