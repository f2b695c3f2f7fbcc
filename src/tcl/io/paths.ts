import { realpathSync } from 'node:fs';
import { TclError } from '../errors';
import { users } from './accounts';
import { attempt, orUndefined } from './posix-error';

// Tcl's file names on Unix: a leading `~` or `~user` is a home directory, and makes a name absolute.

export function isAbsolute(name: string): boolean {
  return name[0] === '/' || name[0] === '~';
}

/** The name to hand to the system. As in Tcl, a trailing slash counts for nothing. */
export function nativePath(name: string): string {
  if (name[0] !== '~') return name.endsWith('/') ? tidy(name) : name;
  const [first, ...rest] = name.split('/');
  return tidy([homeOf(first.slice(1)), ...rest].join('/'));
}

/** Without repeated or trailing slashes. */
export function tidy(name: string): string {
  return name.replace(/\/+/g, '/').replace(/(?<=.)\/$/s, '');
}

function homeOf(user: string): string {
  const home = user === '' ? process.env.HOME : users().find(({ name }) => name === user)?.home;
  if (home !== undefined) return home;
  if (user !== '') throw new TclError(`user "${user}" doesn't exist`, ['TCL', 'VALUE', 'PATH', 'NOUSER']);
  throw new TclError("couldn't find HOME environment variable to expand path", ['TCL', 'VALUE', 'PATH', 'HOMELESS']);
}

/** A directory entry as a name of its own, where a leading `~` would otherwise mean a home. */
export function protectTilde(entry: string): string {
  return entry[0] === '~' ? `./${entry}` : entry;
}

export function splitPath(name: string): string[] {
  const parts = name
    .split('/')
    .map((part, index) => (index === 0 ? part : protectTilde(part)))
    .filter((part) => part !== '');
  return name[0] === '/' ? ['/', ...parts] : parts;
}

export function joinPath(names: readonly string[]): string {
  let joined = '';
  for (const name of names) {
    if (joined === '' || isAbsolute(name)) joined = name;
    else joined += `/${name.startsWith('./~') ? name.slice(2) : name}`;
  }
  return tidy(joined);
}

/** A home directory alone has no directory or tail until it is expanded. */
function splitExpandingHome(name: string): string[] {
  const parts = splitPath(name);
  if (parts.length !== 1 || name[0] !== '~') return parts;
  const home = nativePath(name);
  return splitPath(isAbsolute(home) ? home : normalizePath(home));
}

export function directoryOf(name: string): string {
  const parts = splitExpandingHome(name);
  if (parts.length > 1) return joinPath(parts.slice(0, -1));
  return isAbsolute(parts[0] ?? '') ? parts[0] : '.';
}

export function tailOfPath(name: string): string {
  const tail = splitExpandingHome(name).at(-1) ?? '';
  return isAbsolute(tail) ? '' : tail;
}

export function extensionOf(name: string): string {
  const dot = name.lastIndexOf('.');
  return dot > name.lastIndexOf('/') ? name.slice(dot) : '';
}

export function workingDirectory(): string {
  return attempt('error getting working directory name', () => process.cwd());
}

/** The absolute name, with no `.` or `..`, and with links resolved in all but the last part. */
export function normalizePath(name: string): string {
  if (name === '') return '';
  const path = nativePath(name);
  let result = path[0] === '/' ? '/' : workingDirectory();
  for (const part of path.split('/')) {
    if (part === '' || part === '.') continue;
    const directory = orUndefined(() => realpathSync.native(result)) ?? result;
    result = part === '..' ? directoryOf(directory) : tidy(`${directory}/${part}`);
  }
  return result;
}
