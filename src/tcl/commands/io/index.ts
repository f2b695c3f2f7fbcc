import type { Declaration } from '../../command';
import { blockedCommand, commonChannelCommands, configureCommand, putsCommand, readCommand } from './channel-commands';
import { directoryCommands } from './directories';
import { fileCommand } from './file';
import { globCommand } from './glob';
import { openCommand } from './open';

export const ioCommands: readonly Declaration[] = [
  openCommand,
  ...commonChannelCommands,
  putsCommand('puts'),
  readCommand('read'),
  configureCommand('fconfigure'),
  blockedCommand,
  fileCommand,
  globCommand,
  ...directoryCommands,
];
