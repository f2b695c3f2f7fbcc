import type { Seconds } from '#engine/der/time';
import { PkiError, reading } from '#engine/errors';
import { parseExpiry, verifyChain } from '#engine/jsonchain/chain';
import type { PublicKey } from '#engine/keys/key';
import type { CommandSpec, NativePackage } from '#tcl/declaration';
import type { Interp } from '#tcl/interp';
import { dict, toDict } from '#tcl/values/dict';
import { list } from '#tcl/values/list';
import { str, type Value } from '#tcl/values/value';
import { TIME_OPTION, timeOption, verdict } from '../common/verdicts';
import { printable } from '../console/printable';
import { asTime } from '../pki/arguments/words';
import { pkiCommand } from '../pki/errors';
import { publicKeyToDict, requireRsa } from '../pki/objects/key';
import { vocabularyOf } from '../pki/oids';
import { asPrivateKey, asPublicKey } from '../pki/reader/choose';
import { recognize } from '../pki/reader/contents';
import { EXPIRY_FORM, findKey, type ReadLink, readChain, signedLink } from './links';
import { dumps } from './python-json';

const ISSUING = 'issue in a JSON chain';

const MAKE_CHAIN = `set root [::pki::rsa::generate 2048]
set site [::pki::rsa::generate 2048]
set chain [::pki::jsonchain::create example.com "2099-12-31 23:59:59" \\
    $site ca.example $root]`;

const commands: readonly CommandSpec[] = [
  {
    name: '::pki::jsonchain::verify',
    usage: 'name json roots ?-time seconds?',
    summary: 'Verifies a chain against a dict of names and keys: gives valid, reason, message and, if valid, the key.',
    options: TIME_OPTION,
    example: `${MAKE_CHAIN}\n::pki::jsonchain::verify example.com $chain [list ca.example $root]`,
    run([name, json, roots, ...options], interp) {
      const links = readChain(json);
      const refusal = verifyChain(str(name), links, asRoots(roots), timeOption(options));
      const result = verdict(refusal, `the chain vouches for "${str(name)}"`);
      return refusal ? result : result.with('key', publicKeyToDict(links[0].key, vocabularyOf(interp)));
    },
  },
  {
    name: '::pki::jsonchain::create',
    usage: 'name expiry key issuerName issuerKey ?issuerChain?',
    summary: "Issues a certificate for a name and key, and gives it as JSON in front of the issuer's own chain.",
    example: MAKE_CHAIN,
    run([name, expiry, key, issuerName, issuerKey, issuerChain = ''], interp) {
      const rest = str(issuerChain) === '' ? [] : readChain(issuerChain, 'issuerChain');
      const leaf = signedLink(
        { name: str(name), expiry: asExpiry(expiry), key: reading('key', () => asKey(key)), issuer: str(issuerName) },
        reading('issuerKey', () => requireRsa(asPrivateKey(issuerKey, interp), ISSUING)),
      );
      return dumps([leaf, ...rest.map(({ field }) => field.json)], '    ');
    },
  },
  {
    name: '::pki::jsonchain::parse',
    usage: 'json',
    summary: 'Reads a chain, without verifying it, into a list of dicts: data, issuer, sig and key.',
    example: `${MAKE_CHAIN}\ndict get [lindex [::pki::jsonchain::parse $chain] 0] data expiry`,
    run: ([json], interp) => list(readChain(json).map((link) => linkToDict(link, interp))),
  },
];

export const jsonchain: NativePackage = { commands: commands.map(pkiCommand) };

function linkToDict({ field, issuer, key }: ReadLink, interp: Interp): Value {
  const data = ['name', 'expiry', 'pub_key'].map((name) => [name, field.member('data').member(name).text()] as const);
  const sig = field.member('sig').text();
  return dict({ data: dict(data), issuer, sig, key: publicKeyToDict(key, vocabularyOf(interp)) });
}

/** The scheme's own form, or seconds. */
function asExpiry(value: Value): Seconds {
  const expiry = /^\d+$/.test(str(value)) ? asTime(value) : parseExpiry(str(value));
  if (expiry === undefined) throw new PkiError('INPUT INVALID', `expiry must be ${EXPIRY_FORM}, or seconds`);
  return expiry;
}

/** A key dict, PEM, or hex as in `pub_key`. */
function asKey(value: Value): PublicKey {
  return (recognize(value) ? undefined : findKey(str(value))) ?? asPublicKey(value);
}

/** Only the root that a chain leads to is read, so a long list costs nothing. */
function asRoots(value: Value): (name: string) => PublicKey | undefined {
  const roots = toDict(value);
  if (roots === undefined) throw new PkiError('INPUT INVALID', 'roots must be a dict of names and keys');
  return (name) => {
    const key = roots.get(name);
    if (key === undefined) return undefined;
    return reading(`key of "${printable(name)}" in roots`, () => requireRsa(asKey(key), ISSUING));
  };
}
