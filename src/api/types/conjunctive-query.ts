import { type Atom, type ConjunctiveQuery, graphOf } from '../../query/conjunctive.js';
import { builder } from '../schema/builder.js';

const SLOT = 'a variable (`?name`) or a term in N-Triples syntax';

export const AtomType = builder.objectRef<Atom>('Atom').implement({
  description: 'A triple pattern.',
  fields: (t) => ({
    subject: t.string({ description: `The subject: ${SLOT}.`, resolve: (atom) => atom[0] }),
    predicate: t.string({ description: `The predicate: ${SLOT}.`, resolve: (atom) => atom[1] }),
    object: t.string({ description: `The object: ${SLOT}.`, resolve: (atom) => atom[2] }),
    graph: t.string({
      nullable: true,
      description: `The named graph: ${SLOT}. Null for the default graph.`,
      resolve: graphOf,
    }),
  }),
});

export const ConjunctiveQueryType = builder.objectRef<ConjunctiveQuery>('ConjunctiveQuery').implement({
  description: 'A join of triple patterns, projected on a head.',
  fields: (t) => ({
    head: t.exposeStringList('head', { description: `What a row holds. Each entry is ${SLOT}.` }),
    atoms: t.expose('atoms', { type: [AtomType], description: 'The triple patterns, all of which must match.' }),
    nonLiteral: t.exposeStringList('nonLiteral', {
      description: "Variables (`?name`) that must not match a literal: the range rule moved them to an object's place.",
    }),
  }),
});
