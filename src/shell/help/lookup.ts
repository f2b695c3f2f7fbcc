import { type Line, line } from '#packages/console/report';
import { Procedure } from '#tcl/dispatch/procedure';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { tailOf } from '#tcl/runtime/namespace';
import { nearest } from '../analysis/suggest';
import { allEntries, type Entry, optionRows, type Topic } from './catalog';
import { commandPage, keywordOf, overview, procedurePage, summaries, topicPage } from './pages';

/** The single words that `help` answers to. */
export function helpWords(topics: readonly Topic[]): string[] {
  const commands = topics.flatMap(({ entries }) => entries.map(({ name }) => tailOf(name)));
  return [...new Set([...commands, ...topics.map(keywordOf)])].filter((word) => /^\w/.test(word));
}

function search(entries: readonly Entry[], query: string): Line[] | undefined {
  const wanted = query.toLowerCase();
  const found = entries.filter((entry) =>
    [entry.name, entry.declaration.summary, ...optionRows(entry).flat()].join(' ').toLowerCase().includes(wanted),
  );
  return found.length === 0 ? undefined : [line(`Commands that mention "${query}"`, 'title'), ...summaries(found)];
}

function noHelp(topics: readonly Topic[], query: string): TclError {
  const suggestion = nearest(tailOf(query), [...helpWords(topics), ...allEntries(topics).map(({ name }) => name)]);
  const cure = suggestion ? `did you mean "${suggestion}"?` : '"help" alone lists the commands';
  return new TclError(`no help for "${query}": ${cure}`, ['PKISH', 'HELP', query]);
}

/** The page for a command, the end of a command's name, a topic, a proc, or failing those any mention. */
export function findHelp(interp: Interp, topics: readonly Topic[], query: string): Line[] {
  const wanted = query.replace(/^::/, '');
  if (wanted === '' || wanted === 'pki') return overview(topics);
  const entries = allEntries(topics);
  const namesakes = entries.filter(({ name }) => `::${name}`.endsWith(`::${wanted}`));
  const exact = namesakes.find(({ name }) => name.replace(/^::/, '') === wanted);
  const topic = topics.find((each) => [keywordOf(each), each.title.toLowerCase()].includes(wanted.toLowerCase()));
  const command = interp.globalNamespace.findCommand(query)?.origin;
  if (!exact && command instanceof Procedure) return procedurePage(query, command);
  if (!exact && topic) return topicPage(topic);
  const entry = exact ?? namesakes.at(0);
  const others = namesakes.filter((namesake) => namesake !== entry);
  const page = entry ? commandPage(entry, others) : search(entries, wanted);
  if (page === undefined) throw noHelp(topics, query);
  return page;
}
