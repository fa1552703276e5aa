import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, totalmem } from 'node:os';
import { join } from 'node:path';
import { formatBytes, formatNumber } from '../../../dist/cli/display/quantities.js';
import { drawPlot } from './plots.js';

export const MACHINE = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 1e9)} GB, Node ${process.version}`;

const orDash = (format) => (value) => (Number.isFinite(value) ? format(value) : '–');
export const number = orDash(formatNumber);
export const bytes = orDash(formatBytes);
export const times = orDash((ratio) => `${formatNumber(ratio)}×`);
export const seconds = orDash((value) => `${value.toFixed(2)} s`);
export const percent = orDash((share) => `${(share * 100).toFixed(2)}%`);
/** Cut, not rounded, so that no reduction reads as 1. */
export const reduction = orDash((value) => (Math.floor(value * 1000) / 1000).toFixed(3));

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const geometricMean = (values) => Math.exp(mean(values.map(Math.log)));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const howMany = (items, holds) => `${items.filter(holds).length} of ${items.length}`;

/** Markdown, from objects whose keys are the columns' titles. */
export function table(rows) {
  const titles = Object.keys(rows[0]);
  const line = (cells) => `| ${cells.join(' | ')} |`;
  const body = rows.map((row) => line(titles.map((title) => row[title])));
  return [line(titles), line(titles.map(() => '---')), ...body].join('\n');
}

/** A benchmark's folder of results. A section replaces only its own files. */
export class Report {
  constructor(private readonly folder) {
    mkdirSync(folder, { recursive: true });
  }

  async section(name, { title, paragraphs, raw, plot }) {
    const elapsed = `${Math.round(process.uptime())} s into the run`;
    const footer = `${MACHINE}. Written ${elapsed}, at a load average of ${loadavg()[0].toFixed(1)}.`;
    const image = plot ? [`![${title}](${name}.svg)`] : [];
    const text = `${[`## ${title}`, ...paragraphs, ...image, footer].join('\n\n')}\n`;
    console.log(text);
    writeFileSync(join(this.folder, `${name}.md`), text);
    if (raw) this.write(name, raw);
    if (plot) writeFileSync(join(this.folder, `${name}.svg`), await drawPlot(title, plot));
  }

  /** Raw results, also those of an earlier run into this folder. */
  read(name) {
    const path = join(this.folder, `${name}.json`);
    return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  }

  async cached(name, compute) {
    return this.read(`cache-${name}`) ?? this.write(`cache-${name}`, await compute());
  }

  private write(name, raw) {
    writeFileSync(join(this.folder, `${name}.json`), JSON.stringify(raw));
    return raw;
  }
}
