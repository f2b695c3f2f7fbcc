import { asDict, type TclDict, toDict } from '../../values/dict';
import type { Value } from '../../values/value';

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
export function withValueAt(root: Value, path: readonly Value[], length: number, value: Value, depth = 0): Value {
  if (depth === length) return value;
  const parent = asDict(root);
  const key = path[depth];
  return parent.with(
    key,
    depth === length - 1 ? value : withValueAt(parent.get(key) ?? '', path, length, value, depth + 1),
  );
}

export function withoutValueAt(root: Value, path: readonly Value[], depth = 0): TclDict {
  const parent = asDict(root);
  const key = path[depth];
  return depth === path.length - 1
    ? parent.without(key)
    : parent.with(key, withoutValueAt(parent.require(key), path, depth + 1));
}
