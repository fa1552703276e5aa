import { WARNING_CODES, type Warning } from '../../rdf/warning.js';
import { builder } from '../schema/builder.js';
import { describedEnum } from '../schema/described-enum.js';

const WarningCode = describedEnum('WarningCode', 'The kind of a warning.', WARNING_CODES, {
  IGNORED_OWL: 'The schema uses OWL that adds no inferences: under RDFS any, and under OWL such as owl:sameAs.',
  IGNORED_STATEMENT: 'A statement of the schema has no meaning under the four RDFS rules, and was left out.',
  EMPTY_SCHEMA: 'The schema states no subclass, subproperty, domain or range.',
  EMPTY_SOURCE: 'The source holds no triples, so the estimates say little.',
  EMPTY_ATOM: 'A triple pattern matches nothing, which may be a misspelt IRI.',
  SCHEMA_NOT_DATA: "A query asks for the schema's own statements, which are data only if they are loaded as data too.",
  SAMPLED_COUNT: 'The source could not finish a count, which is estimated from a sample instead.',
  RESPELT_TERMS: 'The endpoint rounds or respells literals, and views hold them as it returns them.',
  SYSTEM_TRIPLES: "The endpoint's default graph includes triples of the server's own.",
  OVER_BUDGET: 'The built snapshot is larger than the storage budget of its search.',
  UNCOUNTED_VIEWS: 'The search ended before it had counted all of its views, or the source would not count them.',
  ONE_VALUE_ONLY: 'A log shows one value in a place of a query, and a view for all values there would be too large.',
  UNANSWERED_ALIAS: 'The views cannot answer an alias of a query, so the view set lacks that name.',
  COPY_OF_TRIPLES: 'A query needs a view of every triple.',
  OWL_WOULD_CHANGE: "Queries would or may have more answers if the schema's entailment were OWL.",
});

export const WarningType = builder.objectRef<Warning>('Warning').implement({
  description: 'Something that did not stop the work, but may not be what was meant.',
  fields: (t) => ({
    code: t.expose('code', { type: WarningCode, description: 'The kind of warning, for programs.' }),
    message: t.exposeString('message', { description: 'What was seen, for people.' }),
  }),
});
