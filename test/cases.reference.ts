import { testEveryCaseFile } from './support/cases';
import { tclsh } from './support/run';

// Replays the cases on real tclsh and tcllib, so that no expectation can be wrong unnoticed.
testEveryCaseFile(tclsh);
