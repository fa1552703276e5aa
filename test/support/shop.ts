import { expect } from 'vitest';

const PREFIX = 'PREFIX : <http://example.org/>';

/** The inferred `:Bicycle` shows that a change brings its inferences along. */
const SHOP = {
  data: `${PREFIX} :swift a :RoadBike ; :name "Swift" . :mule a :Bicycle ; :name "Mule" .`,
  schema: `${PREFIX} :RoadBike <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Bicycle .`,
  queries: {
    names: `${PREFIX} SELECT ?name { ?bicycle a :Bicycle ; :name ?name }`,
    count: `${PREFIX} SELECT (COUNT(*) AS ?count) { ?bicycle a :Bicycle }`,
  },
};

/** Registers a tiny catalogue and finds its views. `publish` builds them under a name. */
export async function openShop(api, changed = {}) {
  const { ids, dataUrl } = await api.register({ ...SHOP, ...changed });
  const { recommendation } = await api.search({ ...ids, timeLimitSeconds: 0.2 });
  return {
    recommendationId: recommendation.id,
    publish: (name) => api.materialize(recommendation.id, name),
    async add(name) {
      const body = `${PREFIX} :${name} a :RoadBike ; :name "${name}" .`;
      expect(await api.upload(dataUrl, body, { method: 'POST' })).toMatchObject({ status: 200 });
    },
  };
}

export const namesIn = (viewSet) =>
  viewSet
    .select('names')
    .map(({ name }) => name.value)
    .sort();

/** Like `expect.poll`, with patience enough for a loaded machine. */
export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });
