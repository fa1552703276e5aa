import { printable } from '../../rdf/escapes.js';
import { formatSeconds } from './quantities.js';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MILLISECONDS = 100;
const PLAIN_LINE_MILLISECONDS = 5000;
const CLEAR_LINE = '\r\x1b[K';

interface ProgressStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Says how far the step has come. The last text stays beside the finished step. */
type ShowDetail = (detail: string) => void;

/** One line a step. A terminal sees the running step redrawn in place; a log gets a plain line every few seconds. */
export class Progress {
  private readonly redraws: boolean;

  constructor(private readonly stream: ProgressStream = process.stderr) {
    this.redraws = Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
  }

  async step<Result>(title: string, work: (show: ShowDetail) => Promise<Result>): Promise<Result> {
    const start = performance.now();
    let detail = '';
    let frame = 0;
    const text = (): string => {
      const elapsed = formatSeconds((performance.now() - start) / 1000);
      return printable(`${title} (${elapsed})${detail && `: ${detail}`}`);
    };
    const draw = (): void => {
      if (!this.redraws) this.stream.write(`${text()} …\n`);
      else this.stream.write(CLEAR_LINE + this.fit(`${SPINNER[frame++ % SPINNER.length]} ${text()}`));
    };
    const timer = setInterval(draw, this.redraws ? FRAME_MILLISECONDS : PLAIN_LINE_MILLISECONDS);
    if (this.redraws) draw();
    try {
      const result = await work((latest) => {
        detail = latest;
      });
      this.stream.write(`${this.redraws ? `${CLEAR_LINE}✓ ` : ''}${text()}\n`);
      return result;
    } catch (error) {
      if (this.redraws) this.stream.write(CLEAR_LINE);
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  /** Sets the steps apart from what follows on the same terminal. */
  end(): void {
    if (this.redraws) this.stream.write('\n');
  }

  /** A line that wraps could not be cleared again. */
  private fit(line: string): string {
    const room = (this.stream.columns || 80) - 1;
    return line.length <= room ? line : `${line.slice(0, room - 1)}…`;
  }
}
