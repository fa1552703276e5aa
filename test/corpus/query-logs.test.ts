import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Store } from 'oxigraph';
import { expect, test } from 'vitest';
import { loadSnapshot } from '../../src/client/load-snapshot.js';
import { parameterize } from '../../src/query/log/parameterize.js';
import { shapeOf } from '../../src/query/log/shape.js';
import { workspace } from '../support/command.js';
import { corpusFile } from '../support/corpus.js';
import { sortRows } from '../support/oracle.js';

const { run, write, folder } = workspace();

const withValues = (sparql, values) => sparql.replace(/\?(\w+)/g, (variable, name) => values[name] ?? variable);

const identity = (sparql) => {
  const { key, places } = shapeOf(sparql);
  return key + places.map(({ term }) => term);
};

test("WatDiv's 70 instances fold into its 20 templates, and each is answered from the views", async () => {
  const names = readdirSync(corpusFile('watdiv/queries'));
  const instances = names.map((name) => readFileSync(corpusFile(`watdiv/queries/${name}`), 'utf8'));
  const lines = instances.map(
    (query) =>
      `192.0.2.1 - - [10/Oct/2025:13:55:36 +0000] "GET /sparql?${new URLSearchParams({ query })} HTTP/1.1" 200 9`,
  );
  const data = corpusFile('watdiv/watdiv-sf1.nt.gz');
  const inputs = ['--data', data, '--workload', write('access.log', lines.join('\n'))];
  const { status, stdout, stderr } = await run(
    'recommend',
    ...inputs,
    '--snapshot',
    'log.views',
    '--time-limit',
    '3',
    '--json',
  );
  expect(status, stderr).toBe(0);
  const folded = JSON.parse(stdout).recommendation.rewritings.map(({ query }) => query);
  expect(folded).toHaveLength(20);

  const views = await loadSnapshot(join(folder, 'log.views'));
  const store = new Store();
  store.load(gunzipSync(readFileSync(data)).toString(), { format: 'application/n-triples' });
  let answered = 0;
  for (const [at, instance] of instances.entries()) {
    const query = folded.find(({ sparql, parameters }) => {
      const anyValues = Object.fromEntries(parameters.map((name) => [name, '<urn:any>']));
      return shapeOf(withValues(sparql, anyValues)).key === shapeOf(instance).key;
    });
    const siblings = instances.filter((_, other) => names[other].slice(0, 2) === names[at].slice(0, 2));
    expect(query.weight, names[at]).toBe(siblings.length);
    expect(query.parameters, names[at]).toHaveLength(new Set(siblings).size > 1 ? 1 : 0);
    const parameters = shapeOf(instance)
      .places.map(({ term }) => Object.fromEntries(query.parameters.map((name) => [name, term])))
      .concat({})
      .find((values) => identity(withValues(query.sparql, values)) === identity(instance));
    const { variables, rows } = views.answer(query.name, { parameters });
    const expected = store.query(instance).map((row) => variables.map((name) => row.get(name).toString()));
    expect(sortRows(rows), names[at]).toEqual(sortRows(expected));
    if (rows.length > 0) answered++;
  }
  expect(answered).toBeGreaterThan(instances.length / 3);
});

test("each of SIB's queries is itself again once its constants have been made parameters and put back", () => {
  const queries = readFileSync(corpusFile('sib/queries.jsonl'), 'utf8').trim().split('\n');
  expect(queries).toHaveLength(1227);
  for (const { query } of queries.map((line) => JSON.parse(line))) {
    const shape = shapeOf(query);
    const folded = parameterize(shape, new Map(shape.places.map((place, at) => [place, `?place_${at}`])));
    const values = Object.fromEntries(shape.places.map(({ term }, at) => [`place_${at}`, term]));
    expect(identity(withValues(folded, values)), folded).toBe(identity(query));
  }
});
