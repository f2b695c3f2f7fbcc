// A longer run of the mutation test: npx tsx scripts/mutate-inputs.ts [inputs] [seed]
import { join } from 'node:path';
import { checkMutations } from '../test/support/pki-mutations';
import { scratchFolder } from '../test/support/run';

const [inputs = 200_000, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number);
console.log(`${inputs} damaged inputs, seed ${seed}`);
checkMutations(seed, inputs, join(scratchFolder(), 'input'));
console.log('each gave a result or a typed error');
