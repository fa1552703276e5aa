// The inputs that both versions are given. The expected answers are always the released version's own.

export const iri = (name) => `<http://example.org/${name}>`;

const PREFIXES = `PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `.replace(/\s+/g, ' ');

export const SCHEMA = `${PREFIXES}
  :painted rdfs:subPropertyOf :made ; rdfs:domain :Painter . :made rdfs:range :Work . :Painter rdfs:subClassOf :Artist .`;

export const DATA = `${PREFIXES}
  :ada :name "Ada" ; :painted :dawn, :dusk ; :taught :bo ; :born "1931-04-05T06:07:08+01:00"^^xsd:dateTime .
  :bo :name "Bo" ; :painted :harbour ; :made :vase ; :taught :cy ; :home [ :city "Delft" ] .
  :cy :name "Cy" ; a :Artist .
  :dawn :title "Dawn"@en, "Aube"@fr ; :year 1950 ; :price 10.50 .
  :dusk :title "Dusk"@en ; :year 1960 ; :price 2.0e1 .
  :harbour :title "Le \\"port\\"\\n\u00e0 l'aube \u{1f305}"@fr ; :year 01970 .
  :vase :title "Vase" ; :price 7 .`;

const inserted = (triples) => ({ insert: PREFIXES + triples });

/** Inputs of `changeTriples`, made one after the other. Each alters answers from the files and from the log. */
export const CHANGES = [
  inserted(':ada :painted :noon . :noon :title "Noon"@en ; :year 1955 .'),
  { ...inserted(':cy :painted :dusk ; :taught :di . :dusk :year 1980 .'), delete: `${PREFIXES} :dusk :year 1960 .` },
];

/** The change that leads back to the data before `change`, whose answers are known. */
export const undo = (change) => ({ insert: change.delete, delete: change.insert });

/** Every parameter is given each of these. The data lacks the last. */
export const PARAMETER_VALUES = [...['ada', 'bo', 'dawn', 'Artist', 'Work'].map(iri), '"Dawn"@en', iri('nobody')];

const selectEach = (expressions, pattern) =>
  `SELECT ${expressions.map((expression, at) => `(${expression} AS ?v${at})`).join(' ')} { ${pattern} }`;

const list = (text) => text.split(';').map((item) => item.trim());

const STRING_FUNCTIONS = list(`STR(?t); LANG(?t); DATATYPE(?t); STRLEN(?t); SUBSTR(?t, 2, 2); UCASE(?t); LCASE(?t);
  STRSTARTS(?t, "D"); STRENDS(?t, "n"); CONTAINS(?t, "u"); STRBEFORE(?t, "a"); STRAFTER(?t, "a"); ENCODE_FOR_URI(?t);
  CONCAT(?t, "!"); LANGMATCHES(LANG(?t), "en"); REGEX(?t, "^d", "i"); REPLACE(?t, "[au]", "_"); MD5(STR(?t));
  SHA1(STR(?t)); SHA256(STR(?t)); SHA384(STR(?t)); SHA512(STR(?t)); STRDT(STR(?t), :text); STRLANG(STR(?t), "nl");
  IRI(ENCODE_FOR_URI(?t)); URI(STR(?w)); isIRI(?w); isURI(?t); isLiteral(?t); sameTerm(?w, :dawn)`);

const NUMBER_FUNCTIONS = list(`?p + 1; ?p - 1; -?p; +?p; ?p * 2; ?p / 3; ABS(-?p); ROUND(?p); CEIL(?p); FLOOR(?p);
  ?p = 7; ?p != 7; ?p < 20; ?p > 7; ?p <= 7; ?p >= 20; ?p IN (7, 20); ?p NOT IN (7); ?p < 8 || ?p > 19;
  ?p > 8 && ?p < 19; !BOUND(?y); IF(?p > 8, "dear", "cheap"); COALESCE(?y, 0); isNumeric(?p); xsd:boolean(?p);
  xsd:integer(?p); xsd:decimal(?p); xsd:float(?p); xsd:double(?p); xsd:string(?p)`);

const TIME_FUNCTIONS = list(`YEAR(?b); MONTH(?b); DAY(?b); HOURS(?b); MINUTES(?b); SECONDS(?b); TIMEZONE(?b); TZ(?b);
  xsd:dateTime(STR(?b)); xsd:date(?b)`);

/** Their values differ from call to call, so the query asks for something that does not. */
const UNSTEADY_FUNCTIONS = list('NOW() > ?b; RAND() < 1; isIRI(UUID()); STRLEN(STRUUID()); isBlank(BNODE())');

/** By name: the text, then the parameters. A query that leaves SPARQL a choice of rows does not belong here. */
const QUERIES = {
  artists: ['SELECT ?who ?name { ?who a :Artist ; :name ?name }'],
  duplicates: ['SELECT ?who { ?who :made ?work }'],
  distinct: ['SELECT DISTINCT ?who { ?who :made [ :title ?title ] }'],
  reduced: ['SELECT REDUCED ?name { ?who :name ?name }'],
  optional: ['SELECT ?work ?title ?year { ?work :title ?title OPTIONAL { ?work :year ?year FILTER (?year > 1950) } }'],
  union: ['SELECT * { { ?work :year ?year } UNION { ?work :price ?price } }'],
  minus: ['SELECT ?work { ?work a :Work MINUS { ?work :year ?year } }'],
  filter: ['SELECT ?work { ?work :year ?year FILTER (?year >= 1955 && ?year < 1975) }'],
  exists: ['SELECT ?who { ?who :name [] FILTER EXISTS { ?who :made ?w FILTER NOT EXISTS { ?w :price [] } } }'],
  bind: ['SELECT ?work ?age { ?work :year ?year BIND (2000 - ?year AS ?age) }'],
  values: ['SELECT * { VALUES (?who ?note) { (:ada "first") (:bo UNDEF) (:nobody 3) } ?who :made ?work }'],
  page: ['SELECT ?work ?year { ?work :year ?year } ORDER BY DESC(?year) ?work LIMIT 2 OFFSET 1'],
  subquery: ['SELECT * { ?who :made ?work { SELECT ?work { ?work :year ?year } ORDER BY ?year LIMIT 2 } }'],
  groups: [
    `SELECT ?who (COUNT(*) AS ?n) (COUNT(DISTINCT *) AS ?rows) (SUM(?y) AS ?sum) (AVG(DISTINCT ?y) AS ?mean)
      (MIN(?y) AS ?first) (MAX(?y) AS ?last) (SAMPLE(?name) AS ?any) (GROUP_CONCAT(?name; SEPARATOR = "+") AS ?all)
    { ?who :name ?name ; :made [ :year ?y ] } GROUP BY ?who HAVING (COUNT(*) > 1)`,
  ],
  pathPlus: ['SELECT * { ?teacher :taught+ ?pupil }'],
  pathStar: ['SELECT * { ?teacher :taught* ?pupil }'],
  pathMixed: ['SELECT ?text { :dawn ^:made/:taught?/(:name|:home/:city) ?text }'],
  pathNegated: ['SELECT ?value { :bo !(:name|:made) ?value }'],
  strings: [`BASE <http://example.org/base/> ${selectEach(STRING_FUNCTIONS, '?w :title ?t')}`],
  numbers: [selectEach(NUMBER_FUNCTIONS, '?w :price ?p OPTIONAL { ?w :year ?y }')],
  times: [selectEach([...TIME_FUNCTIONS, ...UNSTEADY_FUNCTIONS], '?who :born ?b')],
  anyPainter: ['ASK { ?who a :Painter }'],
  credits: ['CONSTRUCT { ?work :credit [ :to ?who ] } { ?who :made ?work }'],
  teachers: ['DESCRIBE ?who { ?who :taught [] }'],
  worksBy: ['SELECT ?title ?year { ?who :made ?work . ?work :title ?title OPTIONAL { ?work :year ?year } }', 'who'],
  pupilsOf: ['SELECT ?who ?pupil { ?who :taught* ?pupil }', 'who'],
  otherTitles: ['SELECT ?other { ?work :title ?other FILTER (!sameTerm(?other, ?title)) }', 'title'],
  hasTitle: ['ASK { ?work :title ?title }', 'work', 'title'],
  labelsOf: ['CONSTRUCT { ?work rdfs:label ?title } { ?work :title ?title }', 'work'],
  about: ['DESCRIBE ?thing', 'thing'],
};

export const QUERY_FILES = Object.entries(QUERIES).map(([name, [text, ...parameters]]) => [
  `${name}.rq`,
  `#+ weight: 2\n${parameters.length > 0 ? `#+ parameters: ${parameters}\n` : ''}${PREFIXES}\n${text}\n`,
]);

/** The released version folds lines that differ in a subject or an object, and keeps the others apart. */
export const LOGGED_QUERIES = [
  ...[':ada', ':bo'].flatMap((who) => [
    `SELECT ?title { ${who} :made ?work . ?work :title ?title }`,
    ...[1950, 1965].map((year) => `SELECT ?work { ${who} :painted ?work . ?work :year ?y FILTER (?y > ${year}) }`),
    `DESCRIBE ${who}`,
  ]),
  ...[':Artist', ':Work'].map((type) => `SELECT ?thing { ?thing a ${type} }`),
  ...[':dawn :title "Dawn"@en', ':vase :title "Vase"'].map((triple) => `ASK { ${triple} }`),
  ...['"en"', '"fr"'].map((tag) => `SELECT ?title { ?work :title ?title FILTER (LANG(?title) = ${tag}) }`),
  ...[':dawn', ':dusk', ':dawn :harbour'].map((works) => `SELECT * { VALUES ?work { ${works} } ?work :year ?year }`),
  ...['LIMIT 1', 'LIMIT 2', 'LIMIT 2 OFFSET 1', 'LIMIT 2 OFFSET 2'].map(
    (page) => `SELECT ?work { ?work :year ?year } ORDER BY ?year ${page}`,
  ),
].map((text) => PREFIXES + text);

export const LOG = LOGGED_QUERIES.map(
  (text) =>
    `127.0.0.1 - - [05/Apr/2024:06:07:08 +0000] "GET /sparql?query=${encodeURIComponent(text)} HTTP/1.1" 200 9\n`,
).join('');
