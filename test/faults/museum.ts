import { expect } from 'vitest';
import { ENDLESS, PREFIXES } from '../service/running-service.js';
import { queryOnce } from '../support/database.js';
import { PATIENT } from './processes.js';

/** The view set "shop" over a source in which :ann is a painter as stated, and :bob by inference. */
export async function openMuseum(api) {
  const { ids } = await api.register({
    data: `${PREFIXES} :ann a :Painter . :bob :painted :harbour .`,
    schema: `${PREFIXES} :painted rdfs:domain :Painter .`,
    queries: { painters: `${PREFIXES} SELECT ?who { ?who a :Painter }` },
  });
  const recommendationId = (await api.search(ids)).recommendation.id;
  await api.materialize(recommendationId, 'shop');
  return { ids, recommendationId };
}

export function addPainter(api, { sourceId }, name) {
  return api.create('changeTriples', { sourceId, insert: `${PREFIXES} :${name} :painted :dunes .` }, 'source');
}

export async function painters(api, viewSet = 'shop') {
  const { rows } = await api.answer(viewSet, 'painters');
  return rows.map(([iri]) => /(\w+)>$/.exec(iri)[1]).sort();
}

export const untilPainters = (api, names, viewSet) => expect.poll(() => painters(api, viewSet), PATIENT).toEqual(names);

/** Gives the id of a search that ends only at its time limit. */
export async function startLongSearch(api, settings = {}) {
  const queries = Object.fromEntries(Object.entries(ENDLESS.queries).map(([name, text]) => [name, PREFIXES + text]));
  const { ids } = await api.register({ data: '', queries });
  return (await api.create('startSearch', { ...ids, ...ENDLESS.settings, ...settings }, 'search')).id;
}

export const untilSearching = (api, id) => api.followSearch(id, ({ searchSeconds }) => searchSeconds > 0);

/** How often each search has been taken up, oldest first. */
export async function attempts(url) {
  return (await queryOnce(url, 'SELECT attempt FROM searches ORDER BY id')).map(({ attempt }) => attempt);
}
