import { globMatch, hasGlobCharacters } from '../values/glob-match';
import { str, type Value } from '../values/value';

/** A test for the optional glob pattern that many commands take. */
export function matcher(pattern: Value | undefined): (name: Value) => boolean {
  if (pattern === undefined || pattern === '*') return () => true;
  const text = str(pattern);
  const prefix = text.slice(0, -1);
  if (text.endsWith('*') && !hasGlobCharacters(prefix)) return (name) => str(name).startsWith(prefix);
  return (name) => globMatch(text, str(name));
}
