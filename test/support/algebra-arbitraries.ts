import fc from 'fast-check';
import { ex } from './searching.js';

/** Oxigraph finds no path of length zero from a term that the graph lacks, so every graph gets all that queries name. */
export const NAMED_NODES = [
  [ex('a'), ex('p'), ex('b')],
  [ex('b'), ex('q'), ex('c')],
];

// Queries over the terms of arbitraries.ts. `§` is a new variable, `¶` ends a subquery, and `«»` hold a group.
const variable = fc.constantFrom('?x', '?y', '?z', '?w');
const resource = fc.constantFrom(':a', ':b', ':c');
const property = fc.constantFrom(':p', ':q', ':r');
const often = (weight, arbitrary) => ({ weight, arbitrary });
const text = (pieces, ...parts) =>
  fc.tuple(...parts).map((values) => pieces.map((piece, at) => piece + (values[at] ?? '')).join(''));
const several = (item, maxLength, separator = ' ') =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator));

const subject = fc.oneof(often(8, variable), resource);
const object = fc.oneof(often(8, variable), resource, fc.constant('"one"'));
const triple = fc.oneof(
  often(8, text`${subject} ${property} ${object} .`),
  often(2, text`${subject} a ${fc.oneof(variable, fc.constantFrom(':A', ':B'))} .`),
  text`${subject} ${variable} ${object} .`,
  text`${subject} ${property} [ ${property} ${object} ] .`,
);

function path(depth) {
  if (depth === 0) return fc.oneof(often(6, property), fc.constant('a'), text`(^${property})`);
  const inner = path(depth - 1);
  return fc.oneof(
    inner,
    text`(${inner}/${inner})`,
    text`(${inner}|${inner})`,
    text`(^${inner})`,
    text`(!(${several(fc.oneof(property, text`^${property}`), 2, '|')}))`,
    often(3, closure(inner)),
  );
}

const closure = (step) => text`(${step}${fc.constantFrom('*', '+', '?')})`;

const operand = fc.oneof(often(3, variable), resource);
const comparison = fc.oneof(
  text`${variable} ${fc.constantFrom('=', '!=')} ${operand}`,
  text`${fc.constantFrom('BOUND', '!BOUND', 'isLiteral', '!isLiteral')}(${variable})`,
  text`sameTerm(${variable}, ${variable})`,
);
const condition = fc.oneof(often(2, comparison), text`${comparison} ${fc.constantFrom('&&', '||')} ${comparison}`);
const cell = fc.oneof(often(3, resource), fc.constant('UNDEF'));
const selection = fc.uniqueArray(variable, { minLength: 1, maxLength: 3 }).map((names) => names.join(' '));
const distinct = fc.constantFrom('', 'DISTINCT ');

function select(where) {
  const aggregate = fc.oneof(fc.constant('COUNT(*)'), text`COUNT(${distinct}${variable})`);
  return fc.oneof(
    often(4, text`SELECT ${distinct}${selection} ${where}`),
    // Oxigraph gives no row for a group that it can prove empty, and counts blank nodes among the variables of `*`.
    text`SELECT (${aggregate} AS §) { ${where} UNION { :a :p :none } }`,
    text`SELECT (COUNT(DISTINCT *) AS §) { { SELECT ${selection} ${where}¶ } UNION { :a :p :none } }`,
    fc
      .tuple(selection, aggregate, where, fc.constantFrom('', 'HAVING (COUNT(*) > 1)'))
      .map(([keys, value, body, having]) => `SELECT ${keys} (${value} AS §) ${body} GROUP BY ${keys} ${having}`),
  );
}

/** Free of what engines read differently inside EXISTS: MINUS, subqueries, assignments, and paths of length zero. */
function existsGroup(depth) {
  const element = fc.oneof(
    often(3, triple),
    text`FILTER(${condition})`,
    text`${subject} ${property}+ ${object} .`,
    ...(depth > 0 ? [text`FILTER ${fc.constantFrom('', 'NOT ')}EXISTS ${existsGroup(depth - 1)}`] : []),
    ...(depth > 0 ? [text`${existsGroup(0)} UNION ${existsGroup(0)}`] : []),
  );
  return text`{ ${several(element, 2)} }`;
}

function group(depth) {
  const leaves = [
    often(8, triple),
    often(2, text`FILTER(${condition})`),
    often(2, text`${variable} ${closure(path(1))} ${variable} .`),
    text`${subject} ${property}/^${property} ${object} .`,
    text`FILTER ${fc.constantFrom('', 'NOT ')}EXISTS ${existsGroup(1)}`,
    text`VALUES (?x ${fc.constantFrom('?y', '?z')}) { ${several(text`(${cell} ${cell})`, 3)} }`,
    text`{ BIND(${resource} AS ${variable}) }`,
    text`BIND(COALESCE(${variable}, ${operand}) AS §)`,
  ];
  if (depth === 0) return text`{ ${several(fc.oneof(...leaves), 2)} }`;
  const inner = group(depth - 1);
  const nested = [
    often(5, text`OPTIONAL { «${inner}» ${fc.oneof(often(2, fc.constant('')), text`FILTER(${condition})`)} }`),
    often(2, text`MINUS ${inner}`),
    often(3, text`${inner} UNION ${inner}`),
    often(2, inner),
    often(2, text`{ ${select(inner)}¶ }`),
  ];
  return text`{ ${several(fc.oneof(...leaves, ...nested), 3)} }`;
}

/** Oxigraph lets outer variables leak into subqueries and into the groups of an OPTIONAL. A LIMIT keeps them out. */
function finished(marked) {
  let count = 0;
  const named = `PREFIX : <http://example.org/> ${marked.replaceAll('§', () => `?n${count++}`)}`;
  const guarded = named.replaceAll('«', '{ SELECT * ').replaceAll('»', '¶ }').replaceAll('¶', ' LIMIT 1000000000');
  return { sparql: named.replace(/[«»¶]/g, ''), forOxigraph: guarded };
}

/** SELECT queries over the whole algebra. */
export const algebraQueries = fc.oneof(often(3, select(group(2))), text`SELECT ${distinct}* ${group(2)}`).map(finished);

/** Any path between any ends, as a set. */
export const pathQueries =
  text`SELECT DISTINCT * { ${fc.oneof(fc.constant(''), triple)} ${subject} ${path(2)} ${subject} }`.map(finished);

// `‹name ¦ group›` is a GRAPH clause. None holds another of its own depth, which the number after the bracket gives.
// Those of depth 3 stand in an EXISTS, whose outer variables must reach into them.
const graphName = fc.oneof(
  often(4, fc.constant('?g')),
  fc.constantFrom('?x', '?h'),
  often(2, fc.constantFrom(':g', ':a', ':none')),
);
const plainGroup = text`{ ${several(triple, 2)} ${fc.oneof(fc.constant(''), text`OPTIONAL { ${triple} }`, text`FILTER NOT EXISTS { ${triple} }`)} }`;
const innerClause = text`‹1${graphName}¦1${fc.oneof(plainGroup, group(0))}›1`;
const graphClause = text`‹2${graphName}¦2${fc.oneof(often(3, plainGroup), often(4, group(1)), fc.constant('{ }'), text`{ ${triple} ${innerClause} }`)}›2`;
const besideGraph = fc.oneof(
  often(3, fc.constant('')),
  triple,
  graphClause,
  text`${variable} ${closure(property)} ${variable} .`,
  text`OPTIONAL { «{ ${graphClause} }» }`,
  text`FILTER ${fc.constantFrom('', 'NOT ')}EXISTS { ‹3${graphName}¦3${existsGroup(0)}›3 }`,
);
const someGraphs = fc.subarray(['g', 'a', 'A'].map(ex));
const datasetClauses = fc.oneof(
  often(2, fc.constant({ from: [], named: [] })),
  fc.record({ from: someGraphs, named: someGraphs }),
);

/**
 * SELECT queries with GRAPH, FROM and FROM NAMED. Oxigraph evaluates `GRAPH ?g` for all graphs at once, which is wrong
 * for MINUS and subqueries, so `forOxigraph(names)` spells the standard's union over the dataset's graphs out.
 */
export const graphQueries = fc
  .tuple(distinct, fc.oneof(often(4, text`{ ${graphClause} ${besideGraph} }`), group(1)), datasetClauses)
  .map(([modifier, where, dataset]) => {
    const spelled = (write) =>
      [1, 2, 3].reduce(
        (rest, depth) =>
          rest.replace(new RegExp(`‹${depth}(.*?)¦${depth}(.*?)›${depth}`, 'g'), (_, name, body) =>
            write(name, body, depth),
          ),
        where,
      );
    const clauses = [
      ...dataset.from.map((graph) => `FROM ${graph}`),
      ...dataset.named.map((graph) => `FROM NAMED ${graph}`),
    ];
    const inEach = (names) => (name, body, depth) => {
      const inOne = (graph) =>
        `{ GRAPH ${graph} ${depth === 3 ? body : `{ «${body}» }`} ${name[0] === '?' ? `VALUES ${name} { ${graph} }` : ''} }`;
      const found = names.filter((graph) => name[0] === '?' || graph === ex(name.slice(1)));
      return `{ ${[...found.map(inOne), '{ :none :none :none }'].join(' UNION ')} }`;
    };
    // The copies of a group must give their new variables the same names.
    let count = 0;
    where = where.replaceAll('§', () => `?n${count++}`);
    return {
      dataset,
      sparql: finished(`SELECT ${modifier}* ${clauses.join(' ')} ${spelled((name, body) => `GRAPH ${name} ${body}`)}`)
        .sparql,
      forOxigraph: (names) => finished(`SELECT ${modifier}* ${spelled(inEach(names))}`).forOxigraph,
    };
  });
