import { readTriples } from '../../src/rdf/read.js';

export async function read(content, options = {}, chunkSize = 1 << 20) {
  const bytes = Buffer.from(content);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  }
  const triples = [];
  for await (const batch of readTriples(chunks(), { blankPrefix: 'f_', ...options })) triples.push(...batch);
  return triples;
}
