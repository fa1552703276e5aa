import { type Atom, isVariable } from '../../query/conjunctive.js';
import { isBlank, isIri, isLiteral } from '../../rdf/term.js';
import { remembered } from '../remembered.js';
import { TRIPLE_COLUMNS } from '../results/answer.js';
import { eachCopy } from '../rows/duplicates.js';
import { integers } from '../rows/growth.js';
import { loadRow, type Relation, UNBOUND } from '../rows/relation.js';
import { RowMerger } from '../rows/row-merger.js';
import type { Dictionary } from '../storage/dictionary.js';
import { columnOf } from './extend.js';
import type { Operator } from './operator.js';

/** Checking and merging a triple takes about as long as touching so many rows. */
const ROWS_PER_TRIPLE = 5;

/** Section 16.2: the set of the template's instances, without those that are incomplete or no legal RDF. */
export function instantiate(template: readonly Atom[], input: Operator, dictionary: Dictionary): Operator {
  const { text } = dictionary;
  return {
    variables: TRIPLE_COLUMNS,
    run(budget): Relation {
      const { size, columns } = eachCopy(input.run(budget), budget);
      budget.touch(ROWS_PER_TRIPLE * size * template.length);
      const bySlot = new Map(input.variables.map((variable, at) => [variable, columns[at]]));
      const made = (slot: string): Int32Array =>
        isBlank(slot)
          ? columnOf(size, () => budget.expressions.freshBlank(), dictionary, budget)
          : integers(size).fill(isVariable(slot) ? UNBOUND : dictionary.idOf(slot));

      const triples = new RowMerger(3, false, budget);
      const triple = new Int32Array(3);
      for (const atom of template) {
        const sources = atom.map((slot) => remembered(bySlot, slot, () => made(slot)));
        for (let row = 0; row < size; row++) {
          loadRow(sources, row, triple);
          if (!triple.includes(UNBOUND) && !isLiteral(text(triple[0])) && isIri(text(triple[1])))
            triples.add(triple, 1);
        }
      }
      return triples.finish();
    },
  };
}
