// Few cases run often enough to be compiled, so these runs lower the bar, and the two ways to run cannot disagree.

import { testEveryCaseFile } from './support/cases';
import { pkish } from './support/run';

const compilingAfter = (runs) => (args) => pkish(args, { env: { PKISH_COMPILE_AFTER: runs } });

testEveryCaseFile(compilingAfter('0'), 'tcl/', ', all compiled');
testEveryCaseFile(compilingAfter('1'), 'tcl/', ', compiled as far as it has run');
