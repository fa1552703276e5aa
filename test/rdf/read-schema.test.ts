import { expect, test } from 'vitest';
import { readSchemaDocument, schemaFrom } from '../../src/rdf/read-schema.js';
import { termsOfSchema } from '../../src/rdf/schema.js';
import { OWL, RDF, RDFS } from '../../src/rdf/vocabulary.js';

const PREFIXES = `@prefix : <urn:> . @prefix rdfs: <${RDFS}> . @prefix owl: <${OWL}> .\n`;

async function schemaOf(...texts) {
  const documents = texts.map((text, index) => readSchemaDocument({ content: PREFIXES + text }, index));
  return schemaFrom((await Promise.all(documents)).flat());
}

test('keeps the four relationships once each, and passes over declarations and labels in silence', async () => {
  const text = `<> a owl:Ontology . :A a owl:Class; rdfs:label "A"; rdfs:subClassOf :B .
    :p rdfs:subPropertyOf :q; rdfs:domain :A; rdfs:range :B .`;
  expect(await schemaOf(text, text)).toEqual({
    schema: {
      subClassOf: [['<urn:A>', '<urn:B>']],
      subPropertyOf: [['<urn:p>', '<urn:q>']],
      domain: [['<urn:p>', '<urn:A>']],
      range: [['<urn:p>', '<urn:B>']],
    },
    warnings: [],
  });
});

test('blank nodes belong to their document', async () => {
  const { schema } = await schemaOf(':A rdfs:subClassOf _:x . _:x rdfs:subClassOf :B .', '_:x rdfs:subClassOf :C .');
  const [[, first], [same], [other]] = schema.subClassOf;
  expect(same).toBe(first);
  expect(other).not.toBe(first);
});

test('says what it ignored', async () => {
  const { schema, warnings } =
    await schemaOf(`:o owl:imports :other . :p a owl:TransitiveProperty; owl:inverseOf :q, :r .
    :p rdfs:range "text" . :A rdfs:subclassOf :B .`);
  expect(termsOfSchema(schema)).toEqual([]);
  expect(warnings.map(({ code, message }) => `${code} ${message}`)).toEqual([
    expect.stringMatching(/^IGNORED_OWL .*TransitiveProperty \(1\), owl:inverseOf \(2\)/),
    expect.stringMatching(/^EMPTY_SCHEMA /),
    expect.stringMatching(/^IGNORED_OWL .*owl:imports \(1\).*not fetched/),
    expect.stringMatching(/^IGNORED_STATEMENT .*literal.*"text"/),
    expect.stringMatching(/^IGNORED_STATEMENT .*subclassOf/),
  ]);
});

test('text is not decoded again, whatever encoding it declares', async () => {
  const content = `<?xml version="1.0" encoding="ISO-8859-1"?><rdf:RDF xmlns:rdf="${RDF}" xmlns:rdfs="${RDFS}">
    <rdf:Description rdf:about="urn:é"><rdfs:subClassOf rdf:resource="urn:B"/></rdf:Description></rdf:RDF>`;
  expect(schemaFrom(await readSchemaDocument({ content }, 0)).schema.subClassOf).toEqual([['<urn:é>', '<urn:B>']]);
});

test('a class with a relative IRI needs a base', async () => {
  const content = `${PREFIXES}<#A> rdfs:subClassOf :B .`;
  await expect(readSchemaDocument({ content }, 0)).rejects.toMatchObject({
    message: expect.stringContaining("'#A' is relative"),
    place: { line: 2 },
  });
  expect((await readSchemaDocument({ content, baseIri: 'file:///s' }, 0))[0][0]).toBe('<file:///s#A>');
});
