// Runs NIST's PKITS cases through verify_cert, and fails if any verdict is wrong. Build first.
//
//     node scripts/pkits.mjs ../shared/data/pkits [--explain]
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSession } from '../dist/index.js';

/** A time at which the suite's good certificates are in date. */
const TIME = 1600000000;

const [folder, option] = process.argv.slice(2);
if (!folder || (option && option !== '--explain')) {
  console.error('usage: node scripts/pkits.mjs FOLDER [--explain]');
  process.exit(2);
}

const session = createSession();
session.evaluate(`
  package require pki
  proc certs {files} { lmap der $files { ::pki::x509::parse_cert $der } }
  proc crls {files} { lmap der $files { ::pki::x509::parse_crl $der } }
  proc run {command} {
    ::pki::x509::$command {*}[certs $::leaf] [certs $::root] [certs $::pool] -crls [crls $::crls] {*}$::options
  }
`);

function setUp(testCase) {
  const certificates = (names) => names.map((name) => readFileSync(join(folder, 'certs', `${name}.crt`)));
  session.setVariable('leaf', certificates([testCase.leaf]));
  session.setVariable('root', certificates([testCase.root]));
  session.setVariable('pool', certificates(testCase.intermediates));
  session.setVariable(
    'crls',
    testCase.crls.map((name) => readFileSync(join(folder, 'crls', `${name}.crl`))),
  );
  const policyOptions = ['policies', 'explicit_policy', 'inhibit_mapping', 'inhibit_any_policy'];
  session.setVariable('options', ['-time', TIME, ...policyOptions.flatMap((name) => [`-${name}`, testCase[name]])]);
}

const cases = JSON.parse(readFileSync(join(folder, 'cases.json'), 'utf8'));
const wrong = { accepted: 0, refused: 0 };
for (const testCase of cases) {
  setUp(testCase);
  const isAccepted = session.evaluate('run verify_cert') === 'true';
  const isRight = isAccepted === testCase.valid;
  if (!isRight) wrong[isAccepted ? 'accepted' : 'refused']++;
  if (isRight && !option) continue;
  const why = session.evaluate('set why [run explain_cert]; return "[dict get $why reason]: [dict get $why message]"');
  console.log(`${isRight ? 'ok' : 'WRONG'} ${testCase.id} ${testCase.title}\n    ${why}`);
}

const right = cases.length - wrong.accepted - wrong.refused;
console.log(`${right} of ${cases.length} right: ${wrong.accepted} invalid accepted, ${wrong.refused} valid refused`);
process.exit(cases.length > 0 && right === cases.length ? 0 : 1);
