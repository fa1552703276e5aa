import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';

/** Stops the server when this process's end of the pipe closes, even after `kill -9`. */
const TETHERED = 'virtuoso-t +foreground +configfile virtuoso.ini & read _; kill -9 $!; wait';

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const settings = (sqlPort, httpPort, maxRows) => `[Database]
DatabaseFile = virtuoso.db
TransactionFile = virtuoso.trx
ErrorLogFile = virtuoso.log
[Parameters]
ServerPort = 127.0.0.1:${sqlPort}
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 40000
MaxDirtyBuffers = 30000
[HTTPServer]
ServerPort = 127.0.0.1:${httpPort}
ServerThreads = 10
[SPARQL]
ResultSetMaxRows = ${maxRows}
`;

function online(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    server.stderr.on('data', (chunk) => {
      log += chunk;
      if (log.includes('Server online')) resolve(undefined);
      if (/not found|Server exiting/.test(log)) reject(new Error(`Virtuoso (virtuoso-opensource-7-bin): ${log}`));
    });
    server.on('error', reject);
  });
}

/** A Virtuoso of its own on loopback, by default with the usual cap of 10,000 rows. */
export async function startVirtuoso({ maxRows = 10_000 } = {}) {
  const folder = await mkdtemp(join(tmpdir(), 'viewsmith-virtuoso-'));
  const [sqlPort, httpPort] = await freePorts(2);
  await writeFile(join(folder, 'virtuoso.ini'), settings(sqlPort, httpPort, maxRows));
  const server = spawn('sh', ['-c', TETHERED], { cwd: folder, stdio: ['pipe', 'ignore', 'pipe'] });
  const closed = once(server, 'close');
  const stop = async () => {
    server.stdin.end();
    await closed;
    await rm(folder, { recursive: true, force: true });
  };
  await online(server).catch(async (error) => {
    await stop();
    throw error;
  });

  let files = 0;
  /** Adds Turtle or N-Triples to a named graph. */
  const loadText = async (text, graph) => {
    const name = `data${++files}.ttl`;
    await writeFile(join(folder, name), text);
    const statement = `exec=DB.DBA.TTLP_MT(file_to_string_output('${name}'), '', '${graph}', 0);`;
    const { stdout, stderr } = await promisify(execFile)('isql-vt', [`127.0.0.1:${sqlPort}`, 'dba', 'dba', statement]);
    if (`${stdout}${stderr}`.includes('*** Error')) throw new Error(`Virtuoso could not load ${graph}: ${stderr}`);
  };
  const loadFile = async (path, graph) => {
    const bytes = await readFile(path);
    await loadText(path.endsWith('.gz') ? gunzipSync(bytes) : bytes, graph);
  };
  return { endpoint: `http://127.0.0.1:${httpPort}/sparql`, loadText, loadFile, stop };
}
