import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, before } from 'node:test';
import { scratchFolder } from './run';

/** Runs the loopback servers around the tests of a file. `folder` gets their certificates. */
export function useServers() {
  const folder = scratchFolder();
  const port: Record<string, string> = {};
  let child: ReturnType<typeof spawn>;
  before(async () => {
    child = spawn(process.execPath, [join(__dirname, 'servers', 'main.mjs')], {
      cwd: folder,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    const [line] = await once(createInterface(child.stdout), 'line');
    for (const [, name, number] of line.matchAll(/(\w+) (\d+)/g)) port[name] = number;
  });
  after(() => child.stdin.end());
  return { folder, port };
}

/** The example of the manual page of tcllib's pki, with its results printed. */
export function manualExample(host: string, port: string): string {
  return `
    package require tls
    package require pki
    set so [tls::socket ${host} ${port}]
    puts [tls::handshake $so]
    set status [tls::status $so]
    set cert_pem [dict get $status certificate]
    set cert [::pki::x509::parse_cert $cert_pem]
    puts [dict get $cert subject]
    puts [dict get $cert issuer]
    puts [clock format [dict get $cert notAfter]]
    set extensions [dict get $cert extensions]
    puts [dict keys $extensions]
    puts [dict get $extensions basicConstraints]
  `;
}
