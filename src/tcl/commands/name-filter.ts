import { globMatch } from '../values/glob-match';
import { str, type Value } from '../values/value';

/** A test for the optional glob pattern that many commands take. */
export function matcher(pattern: Value | undefined): (name: Value) => boolean {
  if (pattern === undefined) return () => true;
  const text = str(pattern);
  return (name) => globMatch(text, str(name));
}
