import { readFileSync } from 'node:fs';
import { SaxesParser } from '@rubensworks/saxes';
import { Parser, Store } from 'n3';
import { parse } from 'oxigraph';
import { fromRdfJs, iri, literal } from '../../src/rdf/term.js';
import { pathOf } from './w3c-manifest.js';

const RESULT_SET = 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#';

const textOf = (file) => readFileSync(pathOf(file), 'utf8');

function quadsIn(file) {
  if (!file.endsWith('.rdf')) return new Parser({ baseIRI: file }).parse(textOf(file));
  const quads = parse(textOf(file), { format: 'application/rdf+xml', base_iri: file });
  return new Parser().parse(quads.map((quad) => `${quad} .`).join('\n'));
}

export const graphIn = (file) =>
  quadsIn(file).map(({ subject, predicate, object }) => [subject, predicate, object].map(fromRdfJs));

function termOf({ type, value, datatype, 'xml:lang': language }) {
  if (type === 'uri') return iri(value);
  return type === 'bnode' ? `_:${value}` : literal(value, { language, datatype });
}

/** As the engine answers ASK: one empty row for yes. */
const truth = (holds) => ({ variables: [], solutions: holds ? [{}] : [] });

function fromXml(file) {
  let results = { variables: [], solutions: [] };
  let [binding, value] = ['', ''];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    value = '';
    if (name === 'variable') results.variables.push(attributes.name);
    if (name === 'result') results.solutions.push({});
    if (name === 'binding') binding = attributes.name;
  });
  parser.on('text', (text) => {
    value += text;
  });
  parser.on('closetag', ({ name: type, attributes }) => {
    if (type === 'boolean') results = truth(value.trim() === 'true');
    if (['uri', 'bnode', 'literal'].includes(type)) {
      results.solutions.at(-1)[binding] = termOf({ ...attributes, type, value });
    }
  });
  parser.write(textOf(file)).close();
  return results;
}

function fromJson(file) {
  const { head, results, boolean } = JSON.parse(textOf(file));
  if (!results) return truth(boolean);
  const solutions = results.bindings.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, term]) => [name, termOf(term)])),
  );
  return { variables: head.vars, solutions };
}

function fromTsv(file) {
  const [header, ...lines] = textOf(file).replace(/\n$/, '').split('\n');
  const variables = header.split('\t').map((name) => name.slice(1));
  const read = (cell) => fromRdfJs(new Parser({ blankNodePrefix: '' }).parse(`<a:s> <a:p> ${cell} .`)[0].object);
  const solutions = lines.map((line) =>
    Object.fromEntries(line.split('\t').flatMap((cell, at) => (cell ? [[variables[at], read(cell)]] : []))),
  );
  return { variables, solutions };
}

function fromRdf(file) {
  const store = new Store(quadsIn(file));
  const objects = (subject, property) => store.getObjects(subject, RESULT_SET + property, null);
  const [answer] = objects(null, 'boolean');
  if (answer) return truth(answer.value === 'true');
  const place = (solution) => Number(objects(solution, 'index')[0]?.value ?? 0);
  const entry = (binding) => [objects(binding, 'variable')[0].value, fromRdfJs(objects(binding, 'value')[0])];
  return {
    variables: objects(null, 'resultVariable').map(({ value }) => value),
    solutions: objects(null, 'solution')
      .sort((a, b) => place(a) - place(b))
      .map((solution) => Object.fromEntries(objects(solution, 'binding').map(entry))),
  };
}

const READERS = { srx: fromXml, srj: fromJson, tsv: fromTsv, ttl: fromRdf, rdf: fromRdf };

/** The variables of a SELECT's or an ASK's expected result, and an object of N-Triples terms for each solution. */
export const resultsIn = (file) => READERS[file.split('.').at(-1)](file);
