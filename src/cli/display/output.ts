import { printable } from '../../rdf/escapes.js';

/** Write errors reach `print` through its callback. Without a listener they would also crash the process. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
}

/** Writes at the reader's pace. A reader that leaves early, as `head` does, is no failure. */
export async function print(chunks: string | Iterable<string>): Promise<void> {
  for (const chunk of typeof chunks === 'string' ? [chunks] : chunks) {
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((done) => {
      process.stdout.write(chunk, done);
    });
    if (error?.code === 'EPIPE' || error?.code === 'ERR_STREAM_DESTROYED') return;
    if (error) throw new Error(`Cannot write to standard output: ${error.message}`);
  }
}

/** Spells out control characters other than the line feed, so that a user's text cannot steer the terminal. */
export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

export function printNotice(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}
