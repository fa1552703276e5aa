import { createReadStream, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { saturatedGraph } from '../../src/generator/saturated-graph.js';
import { COMMONALITIES, generateWorkload, SHAPES } from '../../src/generator/workload.js';
import { readTriples } from '../../src/rdf/read.js';
import { readSchemaDocument, schemaFrom } from '../../src/rdf/read-schema.js';
import { expectWellFormed, relatives } from '../generator/definitions.js';
import { corpusFile } from '../support/corpus.js';
import { oracleOnFiles } from '../support/reference-answers.js';

describe.each([
  { name: 'WatDiv', files: ['watdiv/watdiv-sf1.nt.gz'], queries: 200 },
  { name: 'LUBM(1)', files: ['lubm/lubm1.nt.gz', 'lubm/univ-bench.owl'], queries: 20 },
])('$queries queries on $name', ({ files, queries }) => {
  let graph: Awaited<ReturnType<typeof saturatedGraph>>;
  let reference: ReturnType<typeof oracleOnFiles>;

  beforeAll(async () => {
    const [data, ontology] = files.map(corpusFile);
    const { schema } = schemaFrom(
      ontology ? await readSchemaDocument({ content: readFileSync(ontology, 'utf8') }, 0) : [],
    );
    graph = await saturatedGraph(readTriples(createReadStream(data), { blankPrefix: 'data_' }), schema);
    reference = oracleOnFiles(data, ontology);
  });

  test.each(SHAPES.flatMap((shape) => COMMONALITIES.map((level) => [shape, level])))(
    'ten atoms, %s, %s commonality',
    (shape, commonality) => {
      const options = { shape, commonality, queries, atoms: 10, seed: 1 };
      const workload = generateWorkload(options, graph);
      expectWellFormed(workload, options);
      if (commonality === 'high') expect(Math.min(...relatives(workload, 6))).toBeGreaterThan(0);
    },
  );

  // Smaller queries, because Oxigraph plans its joins without statistics.
  test.each(COMMONALITIES)('five atoms, %s commonality: Oxigraph finds answers, within the limit', (commonality) => {
    for (const { sparql } of generateWorkload({ shape: 'mixed', commonality, queries: 20, atoms: 5, seed: 1 }, graph)) {
      const rows = reference.select(sparql, []).length;
      expect(rows, sparql).toBeGreaterThan(0);
      expect(rows, sparql).toBeLessThanOrEqual(graph.tripleCount);
    }
  });
});
