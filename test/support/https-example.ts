import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { TestContext } from 'node:test';
import { pkish, pkishCommand, root, scratchFolder } from './run';

/** A folder with the files of identities.tcl. */
export function folderWithIdentities(): string {
  const folder = scratchFolder();
  const { status, stderr } = pkish([join(__dirname, 'identities.tcl')], { cwd: folder });
  if (status !== 0) throw new Error(stderr);
  return folder;
}

/** Runs the HTTPS example until the test ends. `nextLine` gives what it logs of each client in turn. */
export async function startHttpsExample(t: TestContext, folder: string, args: string[] = []) {
  const [program, ...words] = [...pkishCommand, join(root, 'examples', 'https-server.pki'), '-port', '0', ...args];
  const env = { ...process.env, TMPDIR: folder };
  const server = spawn(program, words, { cwd: folder, env, stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => server.kill());
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => (await lines.next()).value;
  const port = Number(/port (\d+)/.exec(await nextLine())?.[1]);
  return { port, curlLine: await nextLine(), nextLine };
}
