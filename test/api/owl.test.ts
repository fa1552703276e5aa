import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startTestApi, type TestApi } from '../support/api.js';
import { applyWrite, asSeen, chosen, datasetOracle, datasets, toTriG, writes } from '../support/datasets.js';
import { sortRows } from '../support/oracle.js';
import { owlSchemaIn, saturateOwlGraphs } from '../support/owl.js';
import { triplesInText } from '../support/reference-answers.js';
import { ex } from '../support/searching.js';
import { caughtUp, follower, PATIENT, stateOf } from './following.js';

let api: TestApi;
beforeAll(async () => {
  api = await startTestApi();
});
afterAll(() => api.close());

const PREFIX = 'PREFIX : <http://example.org/> PREFIX owl: <http://www.w3.org/2002/07/owl#> ';
const SCHEMA = `${PREFIX}
  :p a owl:TransitiveProperty ; owl:inverseOf :q .
  :B owl:equivalentClass [ owl:intersectionOf (:A [ owl:onProperty :r ; owl:someValuesFrom :C ]) ] .
  :C owl:equivalentClass [ owl:onProperty :r ; owl:hasValue "one" ] .`;
const QUERIES = [
  'SELECT * { ?x :q ?y }',
  'SELECT * { ?x a :B }',
  'SELECT ?y { ?x :r ?y ; a :C }',
  'SELECT * { GRAPH ?g { ?x :p ?y ; a ?class } }',
  'SELECT * FROM :g FROM :a { ?x :p ?y }',
];

async function inputsFor(name, data, schema) {
  const source = await api.create('registerSource', { name }, 'source', 'id dataUrl');
  expect(await api.upload(source.dataUrl, data)).toMatchObject({ status: 200 });
  const queries = QUERIES.map((sparql, at) => ({ name: `q${at}`, sparql: PREFIX + sparql }));
  return {
    sourceId: source.id,
    workloadId: (await api.create('registerWorkload', { name, queries }, 'workload')).id,
    schemaId: (await api.create('registerSchema', { name, ...schema(source.id) }, 'schema')).id,
    timeLimitSeconds: 0.2,
  };
}

function expectAnswers(answer, stated) {
  const schema = owlSchemaIn(triplesInText(SCHEMA));
  for (const [at, sparql] of QUERIES.entries()) {
    const { variables, rows } = answer(`q${at}`);
    const dataset = chosen(asSeen(stated), sparql.includes('FROM') ? { from: [ex('g'), ex('a')] } : {});
    const { select } = datasetOracle(saturateOwlGraphs(dataset, schema));
    expect(sortRows(rows), sparql).toEqual(sortRows(select(PREFIX + sparql.replace(/FROM :\w/g, ''), variables)));
  }
}

// The service would give each upload's blank node a label of its own.
const named = (value) => JSON.parse(JSON.stringify(value).replaceAll('_:data', '<urn:data>'));
const [START] = named(
  fc.sample(
    datasets.filter(({ length }) => length > 30),
    { seed: 3, numRuns: 1 },
  ),
);

test.each(['POST_REFORMULATION', 'SATURATION', 'PRE_REFORMULATION'])(
  '%s: under OWL, a follower agrees with a naive saturation through changes',
  async (reasoning) => {
    let stated = START;
    const inputs = await inputsFor(reasoning, toTriG(stated), () => ({
      documents: [{ content: SCHEMA }],
      entailment: 'OWL',
    }));
    const { recommendation } = await api.search({ ...inputs, reasoning });
    expect(await api.materialize(recommendation.id, reasoning)).toMatchObject({ status: 'READY' });
    const { refreshedAt } = await stateOf(api, reasoning);
    const live = await follower(api, reasoning);
    expectAnswers((name) => live.answer(name), stated);
    for (const step of fc.sample(writes, { seed: reasoning.length, numRuns: 6 })) {
      const write = applyWrite(stated, { ...step, how: 'edit', fresh: named(step.fresh) }, 'UNION');
      stated = write.stated;
      await api.create(
        'changeTriples',
        { sourceId: inputs.sourceId, insert: toTriG(write.insert), delete: toTriG(write.remove) },
        'source',
      );
      const { version } = await caughtUp(api, reasoning);
      await expect.poll(() => live.version, PATIENT).toBe(version);
      expectAnswers((name) => live.answer(name), stated);
    }
    expect((await stateOf(api, reasoning)).refreshedAt, 'no build has helped').toBe(refreshedAt);
  },
);

test('a schema read from a source stays RDFS, is reported to matter, and becomes OWL without being read again', async () => {
  const inputs = await inputsFor('stated', SCHEMA + toTriG(START), (sourceId) => ({ documents: [], sourceId }));
  const warningsOf = async () => {
    const { id, recommendation } = await api.search(inputs);
    const { search } = await api.query(
      'query ($id: ID!) { search(id: $id) { recommendation { warnings { code message } } } }',
      { id },
    );
    return { recommendation, advice: search.recommendation.warnings.filter(({ code }) => code !== 'UNCOUNTED_VIEWS') };
  };
  expect((await warningsOf()).advice).toMatchObject([
    { code: 'OWL_WOULD_CHANGE', message: expect.stringMatching(/"q0".*--entailment owl/) },
    { code: 'EMPTY_ATOM', message: expect.stringContaining('"q1"') },
  ]);

  const change = { schemaId: inputs.schemaId, entailment: 'OWL' };
  expect(await api.create('updateSchema', change, 'schema', 'entailment warnings { code }')).toEqual({
    entailment: 'OWL',
    warnings: [],
  });
  const { recommendation, advice } = await warningsOf();
  expect(advice).toEqual([]);
  await api.materialize(recommendation.id, 'stated');
  const live = await follower(api, 'stated');
  expectAnswers((name) => live.answer(name), START);
});
