import type { Seconds } from '../../../engine/der/time';
import { chainsToAnchor } from '../../../engine/x509/chain';
import { isFit, type Requirements, type Use } from '../../../engine/x509/fitness';
import type { Vocabulary } from '../../../engine/x509/name-text';
import type { CommandSpec } from '../../../tcl/command';
import type { TclDict } from '../../../tcl/values/dict';
import { formatList, listItems } from '../../../tcl/values/list';
import { asInt, asInteger } from '../../../tcl/values/numbers';
import { str, type Value } from '../../../tcl/values/value';
import { asCertificate, asCertificateDict, asCertificates, findCertificate } from '../arguments/certificate';
import { usageError } from '../arguments/common';
import { findCommonName } from '../arguments/name';
import { vocabularyOf } from '../oids';
import { exampleWithCa } from './examples';

export const validationCommands: readonly CommandSpec[] = [
  {
    name: '::pki::x509::validate_cert',
    usage: 'cert ?arg ...?',
    summary: 'Tells whether a certificate is in date and fit for some uses, without asking who issued it.',
    options: {
      '-sign_message dn': "Its key may sign, and it has the dn's CN. ANY or ALL stands for any name.",
      '-encrypt_message dn': "Its key may encrypt, and it has the dn's CN.",
      '-sign_cert dn depth': 'It is a CA that may have this many CAs below it.',
      '-ssl host': 'It is for this TLS server, given as a host or as a dn.',
      '-ignoretime': 'Its dates are not checked.',
    },
    example: exampleWithCa('::pki::x509::validate_cert $ca -sign_cert ANY 0'),
    run([value, ...options], interp) {
      const requirements = readRequirements(options, now(), vocabularyOf(interp));
      const fields = asCertificateDict(value);
      if (requirements.time !== undefined && !claimsToBeInDate(fields, requirements.time)) return 'false';
      const certificate = findCertificate(fields);
      return String(certificate !== undefined && isFit(certificate, requirements));
    },
  },
  {
    name: '::pki::x509::verify_cert',
    usage: 'cert trustedcerts ?arg ...?',
    summary: 'Tells whether a certificate leads to a trusted CA, through an optional list of intermediates.',
    options: { '{validate args} options': 'Options of validate_cert, for the first certificate alone.' },
    example: exampleWithCa('::pki::x509::verify_cert $ca [list $ca]'),
    run([value, trusted, ...rest], interp) {
      const [intermediates, ...pairs] = rest.length % 2 === 1 ? rest : ['', ...rest];
      const time = now();
      const requirements = readRequirements(validateArgs(pairs), time, vocabularyOf(interp));
      const certificate = asCertificate(value);
      const store = {
        anchors: asCertificates(trusted, 'trustedcerts'),
        intermediates: asCertificates(intermediates, 'intermediatecerts'),
      };
      return String(!!certificate && isFit(certificate, requirements) && chainsToAnchor(certificate, store, time));
    },
  },
];

function now(): Seconds {
  return Math.floor(Date.now() / 1000);
}

/** The dict's own dates count too, so a script can narrow the signed ones, though not widen them. */
function claimsToBeInDate(fields: TclDict, time: Seconds): boolean {
  const [notBefore, notAfter] = [fields.get('notBefore'), fields.get('notAfter')];
  if (notBefore === undefined || notAfter === undefined) return false;
  return asInteger(notBefore) <= time && time <= asInteger(notAfter);
}

/** The value of the last `{validate args}` among names and values. */
function validateArgs(pairs: readonly Value[]): readonly Value[] {
  const unknown = pairs.find((word, index) => index % 2 === 0 && str(word) !== 'validate args');
  // The spelling is tcllib's.
  if (unknown !== undefined) throw usageError(formatList(['unknown agument', unknown]));
  return listItems(pairs.at(-1) ?? '');
}

const VALIDATE_USAGE =
  'wrong # args: should be  "validate_cert cert ?-sign_message dn_of_signer? ?-encrypt_message dn_of_signer? ' +
  '?-sign_cert [dn_to_be_signed | ANY | ALL] ca_depth? ?-ssl dn?"';

function readRequirements(options: readonly Value[], time: Seconds, vocabulary: Vocabulary): Requirements {
  const words = options.map(str);
  const takeName = (): string | undefined => {
    const name = words.shift();
    if (name === undefined) throw usageError(VALIDATE_USAGE);
    return name === 'ANY' || name === 'ALL' ? undefined : (findCommonName(name, vocabulary) ?? name);
  };
  const uses: Use[] = [];
  let ignoresTime = false;
  for (let option = words.shift(); option !== undefined; option = words.shift()) {
    switch (option) {
      case '-ignoretime':
        ignoresTime = true;
        break;
      case '-sign_message':
        uses.push({ kind: 'signMessage', commonName: takeName() });
        break;
      case '-encrypt_message':
        uses.push({ kind: 'encryptMessage', commonName: takeName() });
        break;
      case '-ssl':
        uses.push({ kind: 'serveTls', host: takeName() });
        break;
      case '-sign_cert':
        takeName(); // A CA may sign any name.
        uses.push({ kind: 'signCertificate', casBelow: asInt(words.shift() ?? 0) });
        break;
      default:
        throw usageError(VALIDATE_USAGE);
    }
  }
  return { time: ignoresTime ? undefined : time, uses };
}
