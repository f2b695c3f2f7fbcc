import { readCertificate } from '#engine/x509/certificate';
import type { CommandSpec } from '#tcl/declaration';
import { asPort } from '#tcl/io/sockets/ports';
import { list } from '#tcl/values/list';
import { asDouble } from '#tcl/values/numbers';
import { str } from '#tcl/values/value';
import { readOptions } from '../arguments/options';
import { derOrPem, usageError } from '../arguments/words';
import { certificateToDict } from '../objects/certificate';
import { vocabularyOf } from '../oids';

const HTTPS_PORT = 443;
const DEFAULT_SECONDS = 10;

const OPTIONS = {
  '-servername name': 'The name to ask for (SNI); by default the host.',
  '-timeout seconds': `The time allowed for the whole exchange: ${DEFAULT_SECONDS} by default.`,
};

export const serverCommands: readonly CommandSpec[] = [
  {
    name: '::pki::x509::fetch_chain',
    usage: 'host ?port? ?-servername name? ?-timeout seconds?',
    summary: 'Lists the parsed certificates that a TLS server sends, in its order, and verifies none of them.',
    options: OPTIONS,
    example:
      '# Needs a server.\nforeach cert [::pki::x509::fetch_chain www.example.com] {puts [dict get $cert subject]}',
    run([hostValue, ...rest], interp) {
      const host = str(hostValue);
      if (/^$|^-|[/\s]/.test(host)) throw usageError(`bad host "${host}": give a name or address first, and not a URL`);
      const hasPort = rest.length > 0 && !str(rest[0]).startsWith('-');
      const port = hasPort ? asPort(rest[0], 'bad port') : HTTPS_PORT;
      const options = readOptions(rest.slice(hasPort ? 1 : 0), OPTIONS);
      const seconds = asDouble(options.get('-timeout') ?? DEFAULT_SECONDS);
      if (seconds <= 0) throw usageError('bad -timeout: must be more than 0 seconds');
      const { fetchSession }: typeof import('#packages/tls/connect') = require('#packages/tls/connect');
      const { chain } = fetchSession({ host, port, timeout: seconds * 1000 }, str(options.get('-servername') ?? host));
      const pems = chain.map((der) => derOrPem(Buffer.from(der), 'CERTIFICATE', 1));
      return list(pems.map((pem) => certificateToDict(readCertificate(pem), vocabularyOf(interp), pem)));
    },
  },
];
