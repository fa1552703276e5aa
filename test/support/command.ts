import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');
export const COMMAND = join(ROOT, 'dist/cli/main.js');

/** The arguments that name the example's files, in a checkout or an installed package. */
export const exampleArguments = (root = ROOT) =>
  Object.entries({ '--data': 'data.ttl', '--schema': 'schema.ttl', '--workload': 'queries' }).flatMap(
    ([option, name]) => [option, join(root, 'example', name)],
  );

/** A folder to run programs in. It has a TMPDIR of its own, so that whatever they leave behind shows. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'viewsmith-test-'));
  const temporary = join(folder, 'tmp');
  mkdirSync(temporary);
  // Under root, PostgreSQL runs as another user.
  for (const path of [folder, temporary]) chmodSync(path, 0o755);
  const running = new Map();
  afterAll(async () => {
    for (const [child, ended] of running) {
      process.kill(-child.pid, 'SIGTERM');
      await ended;
    }
    rmSync(folder, { recursive: true, force: true });
  });

  function launch(program, args, { env, cwd = folder } = {}) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL$|VIEWSMITH_)/.test(name));
    const environment = { ...Object.fromEntries(inherited), TMPDIR: temporary, ...env };
    const child = spawn(program, args, { cwd, env: environment, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
        child.emit('output');
      });
    }
    const ended = once(child, 'close').then(([status, signal]) => {
      running.delete(child);
      return { status: status ?? signal, ...output };
    });
    running.set(child, ended);
    return {
      child,
      ended,
      /** The match, once either stream has shown the pattern. */
      async prints(pattern) {
        for (;;) {
          const match = pattern.exec(output.stdout) ?? pattern.exec(output.stderr);
          if (match) return match;
          if (!running.has(child)) throw new Error(`It ended without printing ${pattern}:\n${output.stderr}`);
          await Promise.race([once(child, 'output'), ended]);
        }
      },
      /** As a terminal sends it: to the whole process group. */
      pressCtrlC() {
        process.kill(-child.pid, 'SIGINT');
        return ended;
      },
    };
  }

  const start = (args, options) => launch(process.execPath, [COMMAND, ...args], options);
  return {
    folder,
    launch,
    start,
    run: (...args) => start(args).ended,
    write(name, content) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
      return name;
    },
    /** Temporary files, and processes whose command line names the folder. */
    leftovers: () => [
      ...readdirSync(temporary),
      ...execFileSync('ps', ['-A', '-ww', '-o', 'args'], { encoding: 'utf8' })
        .split('\n')
        .filter((line) => line.includes(folder)),
    ],
  };
}

/** The output of `query --format tsv`. */
export function readTsv(text) {
  const [variables, ...rows] = text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
  return { variables, rows };
}
