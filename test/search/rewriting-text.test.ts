import { expect, test } from 'vitest';
import { viewsFor } from '../support/answering.js';

test.each([
  [
    'SELECT ?x { ?x <urn:p> ?y OPTIONAL { ?y <urn:p> ?z FILTER(!(?z < ?x)) } }',
    'π[?x]((v1(?x, ?y)) ⟕[!(?z < ?x)] (v1(?y, ?z)))',
  ],
  ['ASK { ?x <urn:p> ?y FILTER NOT EXISTS { ?y <urn:p> ?x } }', 'ASK(π[](σ[!∃(v1(?y, ?x))](v1(?x, ?y))))'],
  [
    'SELECT ?x { ?x <urn:p>+ ?x } ORDER BY DESC(STR(?x)) LIMIT 2',
    'slice[0:2](π[?x](τ[str(?x) DESC](path[?x (?_from1 → ?_to1)+ ?x](v1(?_from1, ?_to1)))))',
  ],
  [
    'SELECT ?x { ?x <urn:p> ?y } GROUP BY ?x HAVING (COUNT(DISTINCT ?y))',
    'π[?x](σ[?_count1](γ[?x, ?_count1 := count(DISTINCT ?y)](v1(?x, ?y))))',
  ],
])('%s reads %s', async (sparql, text) => {
  expect((await viewsFor(sparql, [])).recommendation.rewritings[0].text).toBe(text);
});
