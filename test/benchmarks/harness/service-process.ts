import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const COMMAND = join(import.meta.dirname, '../../../dist/cli/main.js');
const PROBE = ['--expose-gc', '--import', new URL('memory-probe.js', import.meta.url).href];

/** `viewsmith serve` on loopback, in a process of its own. */
export async function serve(databaseUrl, environment = {}) {
  const child = spawn(process.execPath, [...PROBE, COMMAND, 'serve', '--port', '0'], {
    env: { ...process.env, ...environment, DATABASE_URL: databaseUrl },
    stdio: ['ignore', 'pipe', 'ignore', 'ipc'],
  });
  const exited = once(child, 'exit');
  const memory = async () => child.send('memory') && (await once(child, 'message'))[0];
  for await (const line of createInterface(child.stdout)) {
    const [url] = /http:\S+\/graphql/.exec(line) ?? [];
    if (url) return { url, memory, stop: () => child.kill() && exited };
  }
  throw new Error('The service did not start.');
}
