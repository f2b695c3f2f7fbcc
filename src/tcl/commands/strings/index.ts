import type { Declaration } from '#tcl/declaration';
import { binaryCommand } from '../binary/index';
import { encodingCommand } from './encoding-command';
import { formatCommand } from './format';
import { scanCommand } from './scan';
import { joinCommand, splitCommand } from './split';
import { stringCommand } from './string';

export const stringCommands: readonly Declaration[] = [
  stringCommand,
  splitCommand,
  joinCommand,
  formatCommand,
  scanCommand,
  binaryCommand,
  encodingCommand,
];
