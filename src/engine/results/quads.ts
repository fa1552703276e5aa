import type * as RDF from '@rdfjs/types';
import { DataFactory } from 'rdf-data-factory';
import type { Relation } from '../rows/relation.js';
import type { Dictionary } from '../storage/dictionary.js';

const factory = new DataFactory();

export function quadsOf(
  { size, columns: [subjects, predicates, objects] }: Relation,
  { object }: Dictionary,
): RDF.Quad[] {
  return Array.from({ length: size }, (_, row) =>
    factory.quad(
      object(subjects[row]) as RDF.Quad_Subject,
      object(predicates[row]) as RDF.Quad_Predicate,
      object(objects[row]) as RDF.Quad_Object,
    ),
  );
}
