/** The commands that choose locales, and say where their translations come from. */

import type { CommandSpec } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { chooseExactly } from '#tcl/values/choices';
import { list } from '#tcl/values/list';
import type { Value } from '#tcl/values/value';
import { str } from '#tcl/values/value';
import { Catalog, type Client, type LocaleChoice, OPTIONS } from './catalog';

function unknownSubcommand(name: Value, choices: string): TclError {
  return new TclError(`unknown subcommand "${str(name)}": must be ${choices}`);
}

function isLoaded({ loaded }: LocaleChoice, locale: Value): Value {
  return Number(loaded.includes(str(locale).toLowerCase()));
}

function loadedLocales([subcommand, locale]: readonly Value[], interp: Interp): Value {
  const catalog = interp.service(Catalog);
  const name = str(subcommand);
  // The manual has `get` and `present`, where tclsh has only `loaded`.
  if (name === 'present') {
    if (locale === undefined) throw wrongArgs('mcloadedlocales present locale');
    return isLoaded(catalog.choice, locale);
  }
  if (locale !== undefined) throw wrongArgs('mcloadedlocales subcommand');
  if (name === 'loaded' || name === 'get') return list([...catalog.choice.loaded]);
  if (name !== 'clear') throw unknownSubcommand(name, 'clear, or loaded');
  catalog.clear(catalog.choice);
  return '';
}

function packageLocale([subcommand, locale]: readonly Value[], interp: Interp): Value {
  const catalog = interp.service(Catalog);
  const client = catalog.caller;
  const name = str(subcommand);
  if (locale !== undefined && name !== 'set' && name !== 'present') throw wrongArgs(`mcpackagelocale ${name}`);
  switch (name) {
    case 'get':
      return client.choice.locale;
    case 'preferences':
      return list(client.choice.preferences);
    case 'loaded':
      return list([...client.choice.loaded]);
    case 'present':
      if (locale === undefined) throw wrongArgs('mcpackagelocale present locale');
      return isLoaded(client.choice, locale);
    case 'isset':
      return Number(client.ownChoice !== undefined);
    case 'set':
      client.useOwnLocale(locale === undefined ? undefined : readLocale(locale));
      return client.choice.locale;
    case 'unset':
      client.followGlobalLocale();
      return '';
    case 'clear':
      if (!client.ownChoice) throw new TclError('clear only when package locale set');
      catalog.clear(client.ownChoice);
      return '';
    default:
      throw unknownSubcommand(name, 'clear, get, isset, loaded, present, set, or unset');
  }
}

function packageConfig([subcommand, optionName, value]: readonly Value[], client: Client): Value {
  const name = str(subcommand);
  const option = chooseExactly(optionName, OPTIONS);
  if (!['get', 'isset', 'set', 'unset'].includes(name)) throw unknownSubcommand(name, 'get, isset, set, or unset');
  // tclsh's message repeats the form that was used, not the one that is wanted.
  if ((name === 'set') !== (value !== undefined)) {
    throw wrongArgs(`mcpackageconfig ${name} ${option}${value === undefined ? '' : ' value'}`);
  }
  if (name === 'set') return client.configure(option, str(value));
  const current = client.options.get(option);
  if (name === 'isset') return Number(current !== undefined);
  if (name === 'unset') {
    client.options.delete(option);
    return '';
  }
  if (current === undefined) throw new TclError(`package option "${option}" not set`);
  return current;
}

/** A locale becomes part of a file's name, so it must not lead to another folder. */
function readLocale(value: Value): string {
  const locale = str(value).toLowerCase();
  if (locale.includes('/')) throw new TclError(`invalid newLocale value "${locale}": could be path to unsafe code.`);
  return locale;
}

export const settingCommands: readonly CommandSpec[] = [
  {
    name: '::msgcat::mclocale',
    usage: '?newLocale?',
    summary: 'Returns or sets the current locale.',
    run([locale], interp) {
      const catalog = interp.service(Catalog);
      if (locale !== undefined) catalog.switchTo(readLocale(locale));
      return catalog.choice.locale;
    },
  },
  {
    name: '::msgcat::mcpreferences',
    usage: '',
    summary: 'Returns the locales that are searched, in order.',
    run: (_, interp) => list(interp.service(Catalog).choice.preferences),
  },
  {
    name: '::msgcat::mcload',
    usage: 'langdir',
    summary: "Runs a folder's files for the loaded locales, such as fr.msg, and later those for any new locale.",
    run: ([folder], interp) => interp.service(Catalog).caller.configure('mcfolder', str(folder)),
  },
  {
    name: '::msgcat::mcloadedlocales',
    usage: 'subcommand',
    arity: [1, 2],
    summary: 'Lists the locales that have been loaded (loaded), or drops those no longer preferred (clear).',
    run: loadedLocales,
  },
  {
    name: '::msgcat::mcpackagelocale',
    usage: 'subcommand ?locale?',
    summary: "Manages the current namespace's own locale: set, get, isset, unset, preferences, loaded, present, clear.",
    run: packageLocale,
  },
  {
    name: '::msgcat::mcpackageconfig',
    usage: 'subcommand option ?value?',
    summary: "Gets, sets, unsets or tests the current namespace's mcfolder, loadcmd, changecmd or unknowncmd.",
    run: (args, interp) => packageConfig(args, interp.service(Catalog).caller),
  },
  {
    name: '::msgcat::mcforgetpackage',
    usage: '',
    summary: "Drops the current namespace's translations and settings.",
    run(_, interp) {
      const catalog = interp.service(Catalog);
      catalog.forget(catalog.caller);
      return '';
    },
  },
];
