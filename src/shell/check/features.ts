/** The commands of Tk and of well-known C extensions, so that their absence is one finding and not hundreds. */

import { extensionOfPackage, featureOfCommand, featureOfPackage, type LeftOutFeature } from '#tcl/runtime/left-out';
import { type Call, plainName } from './model';

export interface Feature {
  /** As `extensionOfPackage` gives it, or `Tk`. */
  readonly name: string;
  readonly kind: LeftOutFeature;

  /** Names that suggest the feature by themselves. */
  readonly commands: RegExp;

  /** Everyday words, which are its commands only in a program that is known to use it. */
  readonly everydayWords?: RegExp;
}

/** Matches any of the names, where `*` stands for any ending. */
function anyOf(names: string): RegExp {
  return new RegExp(`^(?:${names.trim().replaceAll('*', '.*').split(/\s+/).join('|')})$`);
}

function extension(name: string, commands: string, everydayWords?: string): Feature {
  return {
    name,
    kind: 'C extensions',
    commands: anyOf(commands),
    everydayWords: everydayWords === undefined ? undefined : anyOf(everydayWords),
  };
}

const WIDGET_PATH = /^\.(?:\w[^\s/]*)?$/;

const TK: Feature = {
  name: 'Tk',
  kind: 'Tk',
  commands: anyOf(`
    tk tk_* tk::* ttk::* tkwait bell bind bindtags button canvas checkbutton clipboard destroy entry focus font frame
    grab grid image label labelframe listbox menu menubutton pack panedwindow place radiobutton scrollbar spinbox text
    toplevel winfo wm`),
  everydayWords: anyOf('console event lower message option raise scale selection send'),
};

const FEATURES: readonly Feature[] = [
  TK,
  extension(
    'Expect',
    'spawn expect expect_* exp_* interact log_user send_user send_error send_log send_tty',
    'send stty log_file match_max remove_nulls parity overlay disconnect fork sleep system timestamp trap wait',
  ),
  extension('Itcl', 'itcl::* itcl_class', 'class body configbody code scope delete find local'),
  extension('Itk', 'itk::* itk_* iwidgets::*', 'usual'),
  extension('XOTcl', 'xotcl::* nx::* nsf::*', 'Class Object'),
  extension('tdom', 'dom domDoc domNode tdom tdom::* tDOM::* expat'),
  extension(
    'Tclx',
    `keyldel keylget keylkeys keylset lvarcat lvarpop lvarpush lempty lcontain lmatch lrmdups cequal cindex clength
     crange csubstr ctoken ctype for_file for_array_keys for_recursive_glob recursive_glob infox intersect3 translit
     try_eval scancontext scanfile scanmatch cmdtrace host_info`,
    `alarm chgrp chmod chown chroot dup echo execl fcntl flock fork fstat ftruncate funlock id intersect kill lgets link
     loop max min nice pipe popd pushd random read_file readdir replicate select signal sleep sync system times umask
     union wait write_file`,
  ),
  extension('Trf', 'rs_ecc ripemd128 ripemd160 haval md5crypt', 'adler base64 bin crc crypt hex md2 md5 oct sha1 zip'),
  extension('Memchan', 'memchan fifo2', 'fifo null random zero'),
  extension('BLT', 'blt::* rbc::*', 'barchart bgexec busy graph stripchart table vector'),
  extension('Tix', 'tix tix[A-Z]*'),
  extension('Tktable', 'tktable::*', 'table'),
  extension('treectrl', 'treectrl'),
  extension('tkdnd', 'tkdnd::*', 'dnd'),
  extension('snack', 'snack::*', 'sound'),
  extension('udp', 'udp_open udp_conf udp_peek', 'udp'),
  extension('twapi', 'twapi::*'),
  extension('tcom', 'tcom::*'),
  extension('registry', 'registry'),
  extension('dde', 'dde'),
  extension('tdbc', 'tdbc::*'),
  extension('mysqltcl', 'mysql::* mysql(?:connect|use|sel|exec|query|endquery|next|map|close|escape|info|insertid)'),
  extension('Pgtcl', 'pg::* pg_(?:connect|disconnect|conndefaults|exec*|result|select|listen|quote|escape_*|lo_*)'),
  extension('Oratcl', 'ora(?:logon|logoff|open|close|sql|parse|bind|exec|fetch|commit|roll|msg|cols)'),
  extension('TclCurl', 'curl::*'),
  extension('vfs', 'vfs::*'),
  extension('Mk4tcl', 'mk::*'),
  extension('tclreadline', 'tclreadline::*'),
  extension('Ffidl', 'ffidl::*'),
  extension('cffi', 'cffi::*'),
  extension('rl_json', 'rl_json::*'),
];

/** The features that have a command of this name, which has no leading `::`. */
export function featuresWith(name: string): Feature[] {
  if (WIDGET_PATH.test(name)) return [TK];
  return FEATURES.filter(({ commands, everydayWords }) => commands.test(name) || everydayWords?.test(name));
}

/** The feature that a call's name suggests by itself. */
export function suggestedFeature(call: Call): Feature | undefined {
  const name = plainName(call);
  return featuresWith(name).find(({ commands }) => commands.test(name) || WIDGET_PATH.test(name));
}

/** No script would give this call another meaning, as it might `text hello`. */
export function isPlainlyTk(call: Call): boolean {
  if (suggestedFeature(call) !== TK) return false;
  const namesWidget = call.args.slice(0, 2).some(({ source }) => WIDGET_PATH.test(source));
  return namesWidget || (featureOfCommand(call.name) === 'Tk' && /tk|^wm$|^winfo$/.test(call.name));
}

/** What a package that cannot be loaded is known as: `Tk`, `threads`, `Expect`. */
export function featureNameOfPackage(name: string): string | undefined {
  return featureOfPackage(name) ?? extensionOfPackage(name);
}
