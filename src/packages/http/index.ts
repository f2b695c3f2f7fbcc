import type { NativePackage } from '../../tcl/command';

export const http: NativePackage = { commands: [] };
