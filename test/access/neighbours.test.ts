import pg from 'pg';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { storeTables } from '../../src/sources/hosted/store.js';
import { ADMIN_TOKEN, startTestApi } from '../support/api.js';
import { openShop } from '../support/shop.js';

const api = await startTestApi({ VIEWSMITH_ADMIN_TOKEN: ADMIN_TOKEN });
const [busy, quiet] = [await api.team('busy'), await api.team('quiet')];
afterAll(async () => {
  await api.close();
  expect(api.log).toEqual([]);
});

const TRIPLE = '<urn:a> <urn:p> <urn:b> .\n';
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const shops = new Map([
  [busy, await openShop(busy)],
  [quiet, await openShop(quiet)],
]);

/** Until the returned function is called. */
async function holdLocks(sql) {
  const client = new pg.Client(api.service.databaseUrl);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`BEGIN; ${sql}`);
  return () => client.query('COMMIT');
}

/** Makes every read and write of a source as slow as those of a huge one. */
function holdUp({ dataUrl }) {
  const { terms, triples } = storeTables(/sources\/(\d+)/.exec(dataUrl)[1]);
  return holdLocks(`LOCK ${terms}, ${triples}`);
}

/** Starts requests that will have to wait. Each gets a head start of a few round trips on the next. */
async function sendAll(count, send) {
  const sent = [];
  for (let at = 0; at < count; at++) {
    sent.push(send(at));
    await busy.query('{ viewer { role } }');
  }
  return sent;
}

test("schemas from a slow source leave the database's connections to other teams", async () => {
  const source = await busy.source(TRIPLE);
  const release = await holdUp(source);
  const input = (at) => ({ name: `schema ${at}`, documents: [], sourceId: source.id });
  const schemas = await sendAll(20, (at) => busy.create('registerSchema', input(at), 'schema'));
  await quiet.create('registerSchema', { ...input(0), sourceId: (await quiet.source(TRIPLE)).id }, 'schema');
  await release();
  await Promise.all(schemas);
});

test("a team's comparisons neither use up nor pass another's", async () => {
  const ended = [];
  const compare = async (team) => {
    const views = [{ name: 'names', sparql: 'SELECT * { ?s <http://example.org/name> ?o }' }];
    const input = { recommendationId: shops.get(team).recommendationId, views };
    const { userErrors } = await team.mutate('compareViews', input, '');
    if (userErrors.length === 0) ended.push(team.teamId);
    return userErrors;
  };
  const many = times(5, () => compare(busy));
  expect(await Promise.race(many)).toMatchObject([{ code: 'LIMIT_EXCEEDED' }]);
  expect(await compare(quiet)).toEqual([]);
  await Promise.all(many);
  expect(ended.at(-1)).toBe(busy.teamId);
});

test.each(['refreshViewSet', 'materializeViewSet', 'deleteViewSet'])(
  "%s, waiting for a build to be stored, leaves the database's connections to other teams",
  async (mutation) => {
    await shops.get(busy).publish(mutation);
    const release = await holdLocks(`SELECT FROM view_sets WHERE name = '${mutation}' FOR NO KEY UPDATE`);
    const { recommendationId } = shops.get(busy);
    const input = { name: mutation, ...(mutation === 'materializeViewSet' && { recommendationId }) };
    const waiting = await sendAll(20, () => busy.mutate(mutation, input, ''));
    expect(await quiet.query('{ viewSets { nodes { name } } }')).toEqual({ viewSets: { nodes: [] } });
    await release();
    await Promise.all(waiting);
  },
);

test("slow answers leave threads to other teams' answers", async () => {
  const data = times(300, (at) => `<urn:s${at}> <urn:p> ${at} .`).join('\n');
  const slow =
    'SELECT ?a { ?s <urn:p> ?a FILTER EXISTS { ?t <urn:p> ?b FILTER EXISTS { ?u <urn:p> ?c FILTER EXISTS { ?v <urn:p> ?d FILTER (?a + ?b + ?c + ?d < 0) } } } }';
  await (await openShop(busy, { data, queries: { slow } })).publish('slow');
  await shops.get(quiet).publish('shop');
  await quiet.answer('shop', 'count');
  const answers = times(4, (at) => `a${at}: answer(query: "slow", timeLimitSeconds: 30) { rowCount }`);
  const leaving = new AbortController();
  const body = JSON.stringify({ query: `{ viewSet(name: "slow") { ${answers.join(' ')} } }` });
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body, signal: leaving.signal };
  const asked = busy.fetch(busy.url, init).catch(() => 'left');
  await busy.query('{ viewSet(name: "slow") { snapshotBytes } }');
  await quiet.query('{ viewSet(name: "shop") { answer(query: "count", timeLimitSeconds: 15) { rowCount } } }');
  leaving.abort();
  expect(await asked).toBe('left');
  // The threads of a caller who has left are free again.
  await shops.get(busy).publish('shop');
  await busy.query('{ viewSet(name: "shop") { answer(query: "count", timeLimitSeconds: 15) { rowCount } } }');
});

test('stalled uploads leave connections to other teams', async () => {
  const { dataUrl } = await busy.source(TRIPLE);
  const senders = [];
  const stalled = () =>
    new ReadableStream({
      start(sender) {
        sender.enqueue(new TextEncoder().encode(TRIPLE));
        senders.push(sender);
      },
    });
  const uploads = await sendAll(6, () => busy.upload(dataUrl, stalled()));
  onTestFinished(async () => {
    for (const sender of senders) sender.close();
    expect(await Promise.all(uploads)).toMatchObject(times(6, () => ({ status: 200 })));
  });
  await quiet.source(TRIPLE);
});

test("changes that wait for a source leave connections to other teams' changes", async () => {
  const [source, other] = [await busy.source(TRIPLE), await quiet.source(TRIPLE)];
  const release = await holdUp(source);
  const change = (team, { id }) =>
    team.create('changeTriples', { sourceId: id, insert: '<urn:b> <urn:p> 1 .' }, 'source');
  const changes = await sendAll(8, () => change(busy, source));
  await change(quiet, other);
  await release();
  await Promise.all(changes);
});
