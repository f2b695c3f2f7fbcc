/** The commands that `sqlite3` makes: which of their arguments are scripts, and which variables they set. */

import { tailOf } from '#tcl/runtime/namespace';
import type { Word } from '#tcl/syntax/tree';
import type { Call } from './model';

const QUERY = /^\s*select\s.*\sfrom\s/is;

/** The arguments after the method's name and options, if this is a call of that method of a database. */
function argumentsOf(method: string, { name, args, scope }: Call): readonly Word[] {
  if (args[0]?.literal !== method) return [];
  const rest = args.slice(args[1]?.literal === '-withoutnulls' ? 2 : 1);
  // A proc or file that is read later may open the database, and then only the SQL tells.
  return scope.script.databases.has(tailOf(name)) || QUERY.test(rest[0]?.literal ?? '') ? rest : [];
}

/** The script of `db eval` or `db transaction`, as a list of one or none. */
export function databaseScript(call: Call): readonly Word[] {
  return [...argumentsOf('eval', call).slice(1), ...argumentsOf('transaction', call)].slice(-1);
}

/** Without an array, `db eval` sets a variable for each column, so what was known of these no longer holds. */
export function forgetColumns(call: Call): void {
  const [sql, ...rest] = argumentsOf('eval', call);
  if (rest.length === 0 || (rest.length === 2 && rest[0].literal !== '')) return;
  const { variables } = call.scope;
  const text = sql.literal ?? '*';
  const mayBeAny = /(?<!\()\*/.test(text);
  const words = new Set(text.toLowerCase().match(/(?<![\w$:@])\w+/g));
  for (const name of variables.names()) {
    if (mayBeAny ? name !== 'auto_path' : words.has(name.toLowerCase())) variables.forget(name);
  }
}
