/** The modules that a script has loaded. No error here quotes an argument, since a misplaced one may be a PIN. */

import { attempt, PkiError } from '#engine/errors';
import type { Handle } from '#engine/pkcs11/binding';
import { tokenError } from '#engine/pkcs11/failures';
import { Module } from '#engine/pkcs11/module';
import type { Session } from '#engine/pkcs11/session';
import type { Service } from '#tcl/interp';
import { TclDouble, toNumber } from '#tcl/values/numbers';
import type { Value } from '#tcl/values/value';
import { str } from '#tcl/values/value';

export class Handles implements Service {
  private readonly modules = new Map<string, Module>();

  load(path: string): string {
    let number = 0;
    while (this.modules.has(`pkcsmod${number}`)) number++;
    this.modules.set(`pkcsmod${number}`, Module.load(path));
    return `pkcsmod${number}`;
  }

  unload(handle: Value): void {
    const module = this.module(handle);
    this.modules.delete(str(handle));
    module.release();
  }

  module(handle: Value): Module {
    const module = this.modules.get(str(handle));
    if (module) return module;
    throw new PkiError(
      'TOKEN BAD_HANDLE',
      'invalid handle',
      'get one from ::pki::pkcs11::loadmodule, and keep the module loaded',
    );
  }

  session(handle: Value, slot: Value): Session {
    return this.module(handle).session(asSlot(slot));
  }

  close(): void {
    for (const handle of this.modules.keys()) attempt(() => this.unload(handle));
  }
}

function asSlot(value: Value): Handle {
  const id = toNumber(value);
  if (id === undefined || id instanceof TclDouble || id < 0) throw tokenError('SLOT_ID_INVALID');
  return id;
}
