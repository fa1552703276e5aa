const PREFIX = 'PREFIX skos: <http://www.w3.org/2004/02/skos/core#>\n';

/** The requests of an application that browses thesauri, each of which is a named graph. Arguments are terms. */
export const BROWSER = {
  children: ({ graph, concept, language }) => `${PREFIX}
    SELECT ?child ?label (EXISTS { ?grandchild skos:broader ?child } AS ?opens) FROM ${graph}
    WHERE { ?child skos:broader ${concept} OPTIONAL { ?child skos:prefLabel ?label FILTER (LANG(?label) = ${language}) } }`,
  ancestors: ({ graph, concept, language }) => `${PREFIX}
    SELECT ?ancestor ?label ?parent WHERE { GRAPH ${graph} {
      ${concept} skos:broader* ?ancestor .
      OPTIONAL { ?ancestor skos:prefLabel ?label FILTER (LANG(?label) = ${language}) }
      OPTIONAL { ?ancestor skos:broader ?parent }
    } }`,
  index: ({ graph, letter, language, page }) => `${PREFIX}
    SELECT ?concept ?label FROM ${graph} WHERE {
      ?concept a skos:Concept ; skos:prefLabel ?label .
      FILTER (LANG(?label) = ${language} && STRSTARTS(LCASE(STR(?label)), ${letter}))
    } ORDER BY STR(?label) STR(?concept) LIMIT 5 OFFSET ${5 * page}`,
  search: ({ graphs, word, language }) => `${PREFIX}
    SELECT DISTINCT ?vocabulary ?concept ?match WHERE {
      VALUES ?vocabulary { ${graphs.join(' ')} }
      GRAPH ?vocabulary {
        ?concept a skos:Concept ; skos:prefLabel|skos:altLabel|skos:hiddenLabel ?match .
        FILTER (LANGMATCHES(LANG(?match), ${language}) && CONTAINS(LCASE(STR(?match)), ${word}))
      }
    }`,
  cards: ({ graph, concepts, language }) => `${PREFIX}
    SELECT ?concept ?label (COUNT(DISTINCT ?child) AS ?children) (COUNT(DISTINCT ?other) AS ?related) FROM ${graph} WHERE {
      VALUES ?concept { ${concepts.join(' ')} }
      ?concept skos:prefLabel ?label FILTER (LANG(?label) = ${language})
      OPTIONAL { ?child skos:broader ?concept }
      OPTIONAL { ?concept skos:related ?other }
    } GROUP BY ?concept ?label`,
};
