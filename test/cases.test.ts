import { testEveryCaseFile } from './support/cases';
import { pkish } from './support/run';

testEveryCaseFile(pkish);
