/** msgcat, which translates a program's messages. Every Tcl has it, so tcllib takes it for granted. */

import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError, wrongArgs } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { listItems } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { exportCommands } from '../common/exports';
import { Catalog } from './catalog';
import { settingCommands } from './settings';

function setAll(locale: Value, pairs: Value, usage: string, interp: Interp): number {
  const items = listItems(pairs);
  if (items.length % 2 !== 0) throw new TclError(`bad translation list: should be "${usage} {src dest ...}"`);
  const catalog = interp.service(Catalog);
  for (let index = 0; index < items.length; index += 2) catalog.set(locale, items[index], items[index + 1]);
  return items.length / 2;
}

function fileLocale(interp: Interp): string {
  const { fileLocale: locale } = interp.service(Catalog);
  if (locale === undefined)
    throw new TclError('must only be used inside a message catalog loaded with ::msgcat::mcload');
  return locale;
}

function filledIn(interp: Interp, text: Value, args: readonly Value[]): Value {
  return args.length === 0 ? text : interp.invoke(['::format', text, ...args]);
}

function translate([source, ...args]: readonly Value[], interp: Interp): Value {
  const catalog = interp.service(Catalog);
  const found = catalog.find(source);
  if (found !== undefined) return filledIn(interp, found, args);
  const { caller } = catalog;
  const handler = caller.options.get('unknowncmd');
  if (handler === '') return filledIn(interp, source, args);
  const words = [caller.choice.locale, source, ...args];
  return handler === undefined ? interp.invoke(['::msgcat::mcunknown', ...words]) : caller.call(handler, words);
}

const EXISTS_USAGE = '?-exactnamespace? ?-exactlocale? src';

function exists(args: readonly Value[], interp: Interp): Value {
  const options = args.slice(0, -1).map(str);
  const stray = options.find((option) => option !== '-exactnamespace' && option !== '-exactlocale');
  if (stray?.startsWith('-')) throw new TclError(`unknown option "${stray}"`);
  if (stray !== undefined) throw wrongArgs(`mcexists ${EXISTS_USAGE}`);
  const catalog = interp.service(Catalog);
  const { locale, preferences } = catalog.caller.choice;
  const locales = options.includes('-exactlocale') ? [locale] : preferences;
  return Number(catalog.find(args[args.length - 1], locales, !options.includes('-exactnamespace')) !== undefined);
}

const commands: readonly CommandSpec[] = [
  {
    name: '::msgcat::mc',
    usage: 'src ?arg ...?',
    summary: 'Translates a text for the current locale, and fills in its fields as format does.',
    example: '::msgcat::mcset fr "%d days" "%d jours"\n::msgcat::mclocale fr_CA\n::msgcat::mc "%d days" 90',
    run: translate,
  },
  {
    name: '::msgcat::mcunknown',
    usage: 'locale src ?arg ...?',
    summary: 'Gives the text to use where there is no translation. A script may redefine it.',
    run: ([, source, ...args], interp) => filledIn(interp, source, args),
  },
  {
    name: '::msgcat::mcmax',
    usage: '?arg ...?',
    summary: 'Returns the length of the longest translation of some texts.',
    run: (sources, interp) => Math.max(0, ...sources.map((source) => str(translate([source], interp)).length)),
  },
  {
    name: '::msgcat::mcexists',
    usage: EXISTS_USAGE,
    summary: 'Tells whether a text has a translation.',
    options: {
      '-exactnamespace': 'Leaves out the enclosing namespaces.',
      '-exactlocale': 'Leaves out the more general locales.',
    },
    run: exists,
  },
  {
    name: '::msgcat::mcset',
    usage: 'locale src ?dest?',
    summary: 'Sets a translation, for the current namespace and those within it.',
    run: ([locale, source, translation], interp) => interp.service(Catalog).set(locale, source, translation),
  },
  {
    name: '::msgcat::mcmset',
    usage: 'locale pairs',
    summary: 'Sets several translations.',
    run: ([locale, pairs], interp) => setAll(locale, pairs, 'mcmset locale', interp),
  },
  {
    name: '::msgcat::mcflset',
    usage: 'src ?dest?',
    summary: 'As mcset, for the locale of the file that mcload is running.',
    run: ([source, translation], interp) => interp.service(Catalog).set(fileLocale(interp), source, translation),
  },
  {
    name: '::msgcat::mcflmset',
    usage: 'pairs',
    summary: 'As mcmset, for the locale of the file that mcload is running.',
    run: ([pairs], interp) => setAll(fileLocale(interp), pairs, 'mcflmset locale', interp),
  },
];

export const msgcat: NativePackage = {
  commands: [...commands, ...settingCommands],
  setup(interp) {
    exportCommands(interp, '::msgcat', 'mc*');
    // The first locale is that of the environment as it is now.
    interp.service(Catalog);
  },
};
