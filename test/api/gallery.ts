export const PROLOGUE = 'PREFIX : <http://example.org/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n';

export const iri = (name) => `<http://example.org/${name}>`;

/** Every query needs the schema, and `makers` has a duplicate. */
export const GALLERY = {
  schema: `${PROLOGUE} :painted rdfs:subPropertyOf :made ; rdfs:range :Painting . :Painting rdfs:subClassOf :Work .`,
  data: `${PROLOGUE} :ada :painted :dawn, :dusk . :bo :made :urn . :dawn :title "Dawn"@en . :urn a :Work ; :title "Urn" .`,
  queries: {
    makers: `${PROLOGUE} SELECT ?who ?unbound { ?who :made ?work }`,
    titles: `${PROLOGUE} SELECT DISTINCT ?who ?title { ?who :made ?work . ?work a :Work ; :title ?title }`,
  },
};

/** Far more states than DFS can visit, so it runs until it is stopped. */
export const ENDLESS = {
  data: `${PROLOGUE} ${Array.from({ length: 12 }, (_, at) => `:a :p${at} :a, :b .`).join(' ')}`,
  queries: Object.fromEntries(
    Array.from({ length: 4 }, (_, query) => {
      const atoms = Array.from({ length: 8 }, (_, at) => `?x${at} :p${query + at} ?x${at + 1} .`);
      return [`chain${query}`, `${PROLOGUE} SELECT DISTINCT ?x0 ?x8 { ${atoms.join(' ')} }`];
    }),
  ),
};
