import { chmodSync, chownSync, type Stats } from 'node:fs';
import type { CommandSpec } from '#tcl/declaration';
import { TclError } from '#tcl/errors';
import { type Account, groups, users } from '#tcl/io/accounts';
import { parsePermissions } from '#tcl/io/permissions';
import { attempt } from '#tcl/io/posix-error';
import { systemPath } from '#tcl/io/system-names';
import { choose } from '#tcl/values/choices';
import { list } from '#tcl/values/list';
import { toNumber } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { requireStatus } from './file-status';

interface Attribute {
  get(status: Stats): Value;
  set(name: string, value: Value): void;
}

const UNCHANGED = -1;

function ownership(role: 'owner' | 'group', accounts: () => Account[]): Attribute {
  const isOwner = role === 'owner';
  return {
    get(status) {
      const wanted = isOwner ? status.uid : status.gid;
      return accounts().find(({ id }) => id === wanted)?.name ?? wanted;
    },
    set(name, value) {
      const context = `could not set ${role} for file "${name}"`;
      const id = toNumber(value) ?? accounts().find((account) => account.name === str(value))?.id;
      if (typeof id !== 'number') {
        const code = ['TCL', 'OPERATION', ...(isOwner ? ['SETOWN', 'NO_USER'] : ['SETGRP', 'NO_GROUP'])];
        throw new TclError(`${context}: ${isOwner ? 'user' : 'group'} "${str(value)}" does not exist`, code);
      }
      attempt(context, () => chownSync(systemPath(name), isOwner ? id : UNCHANGED, isOwner ? UNCHANGED : id));
    },
  };
}

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  '-group': ownership('group', groups),
  '-owner': ownership('owner', users),
  '-permissions': {
    get: ({ mode }) => `0${(mode & 0o77777).toString(8).padStart(4, '0')}`,
    set(name, value) {
      const mode = parsePermissions(value, () => requireStatus(name).mode);
      attempt(`could not set permissions for file "${name}"`, () => chmodSync(systemPath(name), mode));
    },
  },
};

function attributeNamed(option: Value): Attribute {
  return ATTRIBUTES[choose(option, Object.keys(ATTRIBUTES))];
}

export const fileAttributes: CommandSpec = {
  name: 'attributes',
  usage: 'name ?-option value ...?',
  summary: 'Gives or sets the group, owner and permissions of a file.',
  options: {
    '-group name': 'The group, by name or number.',
    '-owner name': 'The owner, by name or number.',
    '-permissions mode': 'A number such as 0600, a listing such as rw-------, or changes such as go-rwx.',
  },
  run([file, ...options]) {
    const name = str(file);
    if (options.length === 1) return attributeNamed(options[0]).get(requireStatus(name));
    if (options.length === 0) {
      const status = requireStatus(name);
      return list(Object.entries(ATTRIBUTES).flatMap(([option, attribute]) => [option, attribute.get(status)]));
    }
    for (let index = 0; index < options.length; index += 2) {
      const attribute = attributeNamed(options[index]);
      if (index + 1 === options.length) {
        throw new TclError(`value for "${str(options[index])}" missing`, ['TCL', 'OPERATION', 'FATTR', 'NOVALUE']);
      }
      attribute.set(name, options[index + 1]);
    }
    return '';
  },
};
