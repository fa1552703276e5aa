const SIGNIFICANT = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const GROUPED = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
const SCIENTIFIC = new Intl.NumberFormat('en', { notation: 'scientific', maximumSignificantDigits: 3 });
const PERCENT = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });
const MOMENT = new Intl.DateTimeFormat('en', { dateStyle: 'medium', timeStyle: 'medium', hourCycle: 'h23' });

export const NO_FIGURE = '–';

/** The API writes 64-bit numbers as strings, and null for what is not known. */
type Amount = number | string | null | undefined;

function formatter(format: (value: number) => string): (amount: Amount) => string {
  return (amount) => (amount == null ? NO_FIGURE : format(Number(amount)));
}

export const figure = formatter((value) => {
  const size = Math.abs(value);
  return (size >= 1e12 ? SCIENTIFIC : size >= 100 ? GROUPED : SIGNIFICANT).format(value);
});

/** For an axis, where there is little room. */
export const shortFigure = formatter((value) => (value >= 1e15 ? SCIENTIFIC : COMPACT).format(value));

export const bytes = formatter((value) => {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, Math.abs(value) * 1.0005)) / 3));
  return `${figure(Math.round(value) / 1000 ** power)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
});

export const seconds = formatter((value) => `${figure(Number(value.toFixed(2)))}\u00a0s`);

/** Never rounds to all or to nothing. */
export const percent = formatter((share) => {
  if (share > 0.999 && share < 1) return '>99.9%';
  return share > 1e-9 && share < 0.001 ? '<0.1%' : PERCENT.format(share);
});

export function count(amount: Amount, singular: string, plural = `${singular}s`): string {
  return `${figure(amount)} ${Number(amount) === 1 ? singular : plural}`;
}

export function queryCount(amount: Amount): string {
  return count(amount, 'query', 'queries');
}

export function moment(instant: string | null): string {
  return instant ? MOMENT.format(new Date(instant)) : NO_FIGURE;
}
