import { InvalidArgumentError } from 'commander';

/** Unlike `Number`, this does not read an empty text as 0. */
function decimal(text: string): number {
  return /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = decimal(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function nonNegativeNumber(text: string): number {
  if (Number.isFinite(decimal(text))) return decimal(text);
  throw new InvalidArgumentError('Expected a number, 0 or more.');
}

export function positiveNumber(text: string): number {
  if (Number.isFinite(decimal(text)) && decimal(text) > 0) return decimal(text);
  throw new InvalidArgumentError('Expected a number above 0.');
}

/** `20MB` counts in thousands, `20MiB` in 1024s, and a bare number in bytes. The result is the API's `BigInt`. */
export function byteSize(text: string): string {
  const [, number = '', prefix, binary] = /^(.*?) ?(?:([kmgt])(i)?)?b?$/i.exec(text) ?? [];
  const power = prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0;
  const bytes = Math.round(decimal(number) * (binary ? 1024 : 1000) ** power);
  if (Number.isSafeInteger(bytes) && bytes > 0) return String(bytes);
  throw new InvalidArgumentError('Expected a size above 0, such as 20MB, 1.5GiB or a number of bytes.');
}

export function nonBlank(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('Expected a name.');
}

/** A bare origin stands for its `/graphql`. */
export function graphqlUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new InvalidArgumentError('Expected a URL such as http://127.0.0.1:4000/graphql.');
  }
  if (url.pathname === '/') url.pathname = '/graphql';
  return url.href;
}
