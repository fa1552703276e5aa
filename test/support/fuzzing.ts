import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/rdf/input-error.js';

/** Multiplies the number of cases, for a longer run with `--testTimeout=0`. */
const FACTOR = Number(process.env.FUZZ_FACTOR ?? 1);

/** What quotes, escapes, nests, separates or ends something in one of the syntaxes. */
const SIGNS = [
  ...'"\'\\<>{}[]()#%@:;,.?$&=+-_^/*|!~ \t\r\n\0a0é\uFEFF\uFFFD\u2028',
  ...[
    '\uD800',
    '😀',
    '"""',
    '\\"',
    '\\u0000',
    '\\uD800',
    '\\U00110000',
    '%00',
    '%C3',
    '%2F',
    '_:',
    '^^',
    '<<',
    '[]',
    '{}',
  ],
  ...['null', '1e999', '-1', '__proto__', 'constructor'],
];

const edits = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 5, 20), fc.option(fc.constantFrom(...SIGNS)), fc.nat());

/** One of `samples`, with a few places overwritten by a sign or by another part of the same text. */
function mutationsOf(samples) {
  return fc.tuple(fc.constantFrom(...samples), fc.array(edits, { maxLength: 4 })).map(([sample, changes]) =>
    changes.reduce((text, [place, cut, sign, from]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + (sign ?? sample.substr(from % sample.length, from % 23)) + text.slice(at + cut);
    }, sample),
  );
}

/** One of `samples` with a short piece repeated up to `length`, which a reader in quadratic time does not finish. */
function stretchingsOf(samples, length) {
  const pieces = fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(5), fc.constantFrom(...SIGNS), fc.boolean());
  return pieces.map(([sample, place, size, sign, isCut]) => {
    const at = place % sample.length;
    const piece = size > 2 ? sign : sample.slice(at, at + size + 1);
    // A function, so that a failure does not print it all.
    const text = () => sample.slice(0, at) + piece.repeat(length / piece.length) + (isCut ? '' : sample.slice(at));
    return { before: sample.slice(0, at), piece, isCut, text };
  });
}

/** Undefined if `read` refuses the input as it should. */
export async function unlessRefused(read) {
  try {
    return await read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(/^[^\p{Cc}\p{Cs}]{5,1500}$/u);
    return undefined;
  }
}

/** `read` gives something truthy for a text that it accepts. Both outcomes must be common, or the samples prove little. */
export async function fuzz(samples, read, { runs = 1_000, length = 300_000 } = {}) {
  const outcomes = { accepted: 0, refused: 0 };
  const mutated = fc.asyncProperty(mutationsOf(samples), async (text) => {
    outcomes[(await unlessRefused(() => read(text))) ? 'accepted' : 'refused']++;
  });
  await fc.assert(mutated, { seed: 1, numRuns: runs * FACTOR });
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan((runs * FACTOR) / 20);
  const stretched = fc.asyncProperty(stretchingsOf(samples, length), async ({ text }) => {
    await unlessRefused(() => read(text()));
  });
  await fc.assert(stretched, { seed: 1, numRuns: 10 * FACTOR, endOnFailure: true });
}
