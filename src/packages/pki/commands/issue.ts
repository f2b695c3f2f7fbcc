import { PkiError } from '#engine/errors';
import { pairIdentity } from '#engine/keys/public-key';
import { nameByLook } from '#engine/x509/alternative-names';
import { fingerprint } from '#engine/x509/certificate';
import type { GeneralName } from '#engine/x509/general-name';
import { buildName, type Name } from '#engine/x509/name';
import { parseName, type Vocabulary } from '#engine/x509/name-text';
import { issueByProfile, type Order, PROFILE_NAMES } from '#engine/x509/profiles';
import type { CommandSpec } from '#tcl/declaration';
import { choose } from '#tcl/values/choices';
import { asDict, type TclDict } from '#tcl/values/dict';
import { listItems } from '#tcl/values/list';
import { asInt } from '#tcl/values/numbers';
import { str, type Value } from '#tcl/values/value';
import { readOptions } from '../arguments/options';
import { asIssuer, signerWith } from '../arguments/signer';
import { asDigest, derOrPem } from '../arguments/words';
import { readGeneralNames } from '../objects/extensions/general-names';
import { findSubject } from '../objects/name';
import { vocabularyOf } from '../oids';
import { allOf, asHolder, certificateOf, oneOf } from '../reader/choose';
import { contentsOf, type Held } from '../reader/contents';

const DIGEST = 'sha256';

const ISSUE_OPTIONS = {
  '-ca ca': "The CA's certificate and private key, merged or in a list. Without it, the key signs for itself.",
  '-names list': "Hosts, IP addresses, email addresses and URIs, added to a request's own.",
  '-subject dn': "By default the request's subject, or else the first name as a CN.",
  '-days n': 'How long it lasts from now: by default 90 days, and 3650 for a CA.',
  '-profile server|client|ca': 'What it may be used for: server by default.',
};

export const issueCommands: readonly CommandSpec[] = [
  {
    name: '::pki::x509::issue',
    usage: 'keyOrCsr ?-ca ca? ?-names list? ?-subject dn? ?-days n? ?-profile server|client|ca?',
    summary: "Issues a certificate that today's clients accept, as PEM, for a key or a request.",
    options: ISSUE_OPTIONS,
    example: [
      'set caKey [::pki::ec::generate]',
      'set caCert [::pki::x509::issue $caKey -subject "CN=Example CA" -profile ca]',
      '::pki::x509::issue [::pki::ec::generate] -ca [list $caCert $caKey] -names {www.example.com 192.0.2.1}',
    ].join('\n'),
    run([value, ...words], interp) {
      const options = readOptions(words, ISSUE_OPTIONS);
      const vocabulary = vocabularyOf(interp);
      const { key, named } = asHolder(value, 'first argument', true);
      const { publicKey } = named;
      const added = listItems(options.get('-names') ?? '').map((name) => nameByLook(str(name)));
      const order: Order = {
        profile: choose(options.get('-profile') ?? 'server', PROFILE_NAMES, 'profile'),
        publicKey,
        subject: readSubject(options.get('-subject'), named, vocabulary),
        names: [...ownNames(named.fields ?? named.toDict(vocabulary), vocabulary), ...added],
        notBefore: Math.floor(Date.now() / 1000),
        days: readDays(options.get('-days')),
      };
      const ca = options.get('-ca');
      const issuer = ca === undefined ? key && signerWith(key.privateKey, DIGEST) : asIssuer(ca, DIGEST, vocabulary);
      if (!issuer) throw new PkiError('KEY INCOMPLETE', 'only a private key can sign for itself: give -ca');
      return derOrPem(issueByProfile(order, issuer), 'CERTIFICATE', 1);
    },
  },
  {
    name: '::pki::x509::fingerprint',
    usage: 'cert ?algo?',
    summary: "Gives a certificate's digest in hex: sha256 by default.",
    example: '::pki::x509::fingerprint [::pki::x509::issue [::pki::ec::generate] -names localhost]',
    run([value, algorithm = DIGEST]) {
      const [first = oneOf('certificate', value)] = allOf('certificate', value);
      return fingerprint(certificateOf(first), asDigest(algorithm)).toString('hex');
    },
  },
  {
    name: '::pki::matches',
    usage: 'a b',
    summary: 'Tells whether any key, request or certificate in one value shares its public key with any in another.',
    example: 'set key [::pki::ec::generate]\n::pki::matches $key [::pki::x509::issue $key -names localhost]',
    run(values) {
      const [a, b] = values.map((value) => {
        const holders = contentsOf(value).filter(({ kind }) => kind !== 'crl');
        return holders.length > 0 ? holders : [asHolder(value, 'key').named];
      });
      const identify = ({ publicKey }: Held): string => pairIdentity(publicKey);
      const isUsable = ({ failure }: Held): boolean => !failure;
      const keys = new Set(a.filter(isUsable).map(identify));
      if (b.filter(isUsable).some((held) => keys.has(identify(held)))) return 'true';
      // The key that could not be read may be the one that matches.
      const unread = [...a, ...b].find((held) => !isUsable(held));
      if (unread) throw unread.failure;
      return 'false';
    },
  },
];

function readSubject(given: Value | undefined, named: Held, vocabulary: Vocabulary): Name | undefined {
  return given === undefined ? findSubject(named, vocabulary) : buildName(parseName(str(given), vocabulary));
}

/** The alternative names that a request asks for, or that a certificate being renewed has. */
function ownNames(holder: TclDict, vocabulary: Vocabulary): GeneralName[] {
  const extensions = asDict(holder.get('extensionRequest') ?? holder.get('extensions') ?? '');
  const [, ...words] = listItems(extensions.get('subjectAltName') ?? '');
  const names = words.length === 1 ? listItems(words[0]) : words;
  return names.length === 0 ? [] : readGeneralNames(names, 'subjectAltName', { vocabulary });
}

function readDays(value: Value | undefined): number | undefined {
  if (value === undefined) return undefined;
  const days = asInt(value);
  if (days < 1) throw new PkiError('TIME INVALID', `-days must be 1 or more, not ${days}`);
  return days;
}
