const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const ROUNDED = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB', 'PB'];

/** The API writes 64-bit numbers as strings. */
type Amount = number | string;

/** Whole from 100 on, and as a power of ten where the digits would be too many to read. */
export function formatNumber(amount: Amount): string {
  const value = Number(amount);
  if (value >= 1e12 || (value > 0 && value < 0.01)) return value.toExponential(2).replace('+', '');
  return (value >= 100 ? WHOLE : ROUNDED).format(value);
}

export function formatCount(amount: Amount, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(amount)} ${Number(amount) === 1 ? singular : plural}`;
}

export function formatBytes(amount: Amount): string {
  let value = Math.round(Number(amount));
  let unit = 0;
  for (; value >= 999.5 && unit < BYTE_UNITS.length - 1; unit++) value /= 1000;
  return `${formatNumber(value)} ${BYTE_UNITS[unit]}`;
}

export function formatSeconds(seconds: number): string {
  return `${seconds.toFixed(seconds < 1 ? 2 : 1)} s`;
}

/** Never rounds up to 100%. */
export function formatShare(share: number): string {
  return share > 0.999 && share < 1 ? 'over 99.9%' : `${(share * 100).toFixed(1)}%`;
}
