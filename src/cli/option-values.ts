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

/** A bare origin stands for its `/graphql`. */
export function graphqlUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !['http:', 'https:'].includes(url.protocol)) {
    throw new InvalidArgumentError('Expected a URL such as http://127.0.0.1:4000/graphql.');
  }
  if (url.pathname === '/') url.pathname = '/graphql';
  return url.href;
}
