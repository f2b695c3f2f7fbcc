import type { Declaration } from '#tcl/declaration';
import { afterCommand } from './after';
import { chanCommand } from './chan';
import { blockedCommand, commonChannelCommands, configureCommand, putsCommand, readCommand } from './channel-commands';
import { directoryCommands } from './directories';
import { eventLoopCommands, fileEventCommand } from './events';
import { processCommands } from './exec';
import { copyCommand } from './fcopy';
import { fileCommand } from './file';
import { globCommand } from './glob-command';
import { openCommand } from './open';
import { socketCommand } from './socket';

export const ioCommands: readonly Declaration[] = [
  openCommand,
  socketCommand,
  ...commonChannelCommands,
  readCommand('read'),
  putsCommand('puts'),
  configureCommand('fconfigure'),
  blockedCommand,
  copyCommand('fcopy'),
  chanCommand,
  fileCommand,
  globCommand,
  ...directoryCommands,
  ...processCommands,
  afterCommand,
  fileEventCommand,
  ...eventLoopCommands,
];
