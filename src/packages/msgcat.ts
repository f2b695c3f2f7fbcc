/** The everyday part of msgcat. Every Tcl has it, so tcllib's `ip` and others take it for granted. */

import { existsSync } from 'node:fs';
import { localeOfEnvironment, MESSAGES } from '#tcl/commands/clock/locale';
import { findValueAt, withValueAt } from '#tcl/commands/dicts/key-paths';
import type { CommandSpec, NativePackage } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import type { Interp } from '#tcl/interp';
import { joinPath } from '#tcl/io/paths';
import { systemPath } from '#tcl/io/system-names';
import type { Namespace } from '#tcl/runtime/namespace';
import { list, listItems } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { exportCommands } from './common/exports';

class Catalog {
  locale: string;

  /** The locale of the file that is being read. */
  fileLocale: string | undefined;

  /** Each folder that `mcload` was given, and the locales that have been looked for in it. */
  private readonly folders = new Map<string, { namespace: Namespace; tried: Set<string> }>();

  constructor(private readonly interp: Interp) {
    this.locale = localeOfEnvironment(interp).toLowerCase();
  }

  /** For `en_gb`: that, `en` and the root. */
  get preferences(): string[] {
    const parts = this.locale.split('_').filter((part) => part !== '');
    return [...parts.map((_, index) => parts.slice(0, parts.length - index).join('_')), ''];
  }

  find(source: Value): Value | undefined {
    const messages = this.interp.peekVar(MESSAGES) ?? '';
    for (let scope: Namespace | undefined = this.interp.frame.namespace; scope; scope = scope.parent) {
      for (const locale of this.preferences) {
        const found = findValueAt(messages, [scope.fullName, locale, source]);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  }

  set(locale: Value, source: Value, translation: Value = source): Value {
    const { interp } = this;
    const path = [interp.frame.namespace.fullName, str(locale).toLowerCase(), source];
    interp.setVar(MESSAGES, withValueAt(interp.peekVar(MESSAGES) ?? '', path, path.length, translation));
    return translation;
  }

  setAll(locale: Value, pairs: Value): number {
    const items = listItems(pairs);
    if (items.length % 2 !== 0) {
      throw new TclError('bad translation list: should be "{src dest ...}"');
    }
    for (let index = 0; index < items.length; index += 2) this.set(locale, items[index], items[index + 1]);
    return items.length / 2;
  }

  switchTo(locale: string): void {
    if (locale.includes('/')) throw new TclError(`invalid newLocale value "${locale}": could be path to unsafe code.`);
    this.locale = locale.toLowerCase();
    this.readFiles();
  }

  addFolder(folder: string): number {
    this.folders.set(folder, { namespace: this.interp.frame.namespace, tried: new Set() });
    return this.readFiles();
  }

  /** Gives the number of files read. */
  private readFiles(): number {
    let count = 0;
    for (const [folder, { namespace, tried }] of this.folders) {
      for (const locale of this.preferences.filter((wanted) => !tried.has(wanted))) {
        tried.add(locale);
        const path = joinPath([folder, `${locale || 'ROOT'}.msg`]);
        if (!existsSync(systemPath(path))) continue;
        const outer = this.fileLocale;
        this.fileLocale = locale;
        try {
          this.interp.invoke([
            '::namespace',
            'inscope',
            namespace.fullName,
            list(['::source', '-encoding', 'utf-8', path]),
          ]);
        } finally {
          this.fileLocale = outer;
        }
        count++;
      }
    }
    return count;
  }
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
  return interp.invoke(['::msgcat::mcunknown', catalog.locale, source, ...args]);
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
    name: '::msgcat::mclocale',
    usage: '?newLocale?',
    summary: 'Returns or sets the current locale.',
    run([locale], interp) {
      if (locale !== undefined) interp.service(Catalog).switchTo(str(locale));
      return interp.service(Catalog).locale;
    },
  },
  {
    name: '::msgcat::mcpreferences',
    usage: '',
    summary: 'Returns the locales that are searched, in order.',
    run: (_, interp) => list(interp.service(Catalog).preferences),
  },
  {
    name: '::msgcat::mcload',
    usage: 'langdir',
    summary: "Runs a folder's files for the current locale, such as fr.msg, and later those for any new locale.",
    run: ([folder], interp) => interp.service(Catalog).addFolder(str(folder)),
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
    run: ([locale, pairs], interp) => interp.service(Catalog).setAll(locale, pairs),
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
    run: ([pairs], interp) => interp.service(Catalog).setAll(fileLocale(interp), pairs),
  },
];

export const msgcat: NativePackage = { commands, setup: (interp) => exportCommands(interp, '::msgcat', 'mc*') };
