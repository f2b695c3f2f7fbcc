import { join } from 'node:path';
import { test } from 'node:test';
import { checkMutations } from '../../support/pki-mutations';
import { scratchFolder } from '../../support/run';

test('damaged input gives a result or a typed error', () => checkMutations(5280, 2000, join(scratchFolder(), 'input')));
