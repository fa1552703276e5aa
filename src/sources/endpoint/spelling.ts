import { type Atom, atomText, inGraph, isVariable, type Slot } from '../../query/conjunctive.js';
import { excerpt } from '../../rdf/escapes.js';
import { isLiteral, type Term } from '../../rdf/term.js';
import type { Warning } from '../../rdf/warning.js';
import type { FactoredQuery } from '../../reformulation/factored.js';
import { printLiteral } from '../sparql/join-printer.js';
import type { Connection } from './connection.js';

const LITERALS_PER_REQUEST = 20;
const VALUES_PER_LITERAL = 5;

export function serverWarnings({ isVirtuoso }: Connection): Warning[] {
  if (!isVirtuoso) return [];
  const message =
    'The endpoint is a Virtuoso, which respells numbers and booleans, and may round doubles to six digits. ' +
    'Views hold terms as it returns them.';
  return [{ code: 'RESPELT_TERMS', message }];
}

/** For each literal with a datatype, the atom that names it most precisely. */
function typedSelections(queries: readonly FactoredQuery[]): Atom[] {
  const atoms = queries.flatMap(({ unions }) =>
    unions.flatMap(({ branches }) => branches.map(({ atoms }) => atoms[0])),
  );
  const typed = atoms.filter(([, , object]) => isLiteral(object) && object.endsWith('>'));
  const named = typed.filter(([, predicate]) => !isVariable(predicate));
  const covered = new Set(named.map(([, , object]) => object));
  const chosen = [...named, ...typed.filter(([, , object]) => !covered.has(object))];
  const general = chosen.map(
    ([, predicate, object, graph]): Atom =>
      inGraph(['?s', isVariable(predicate) ? '?p' : predicate, object], graph && '?g'),
  );
  return [...new Map(general.map((atom) => [atom.join(' '), atom])).values()];
}

/** Takes one fact that the literal matches, and asks for its object. The disjunction stops a server from echoing the literal. */
function probe(atom: Atom, index: number): string {
  const [, predicate, object, graph] = atom;
  const withObject = (slot: Slot): string => atomText(inGraph(['?s', predicate, slot], graph));
  const [value, literal] = [`?o${index}`, printLiteral(object)];
  const fact = `{ SELECT ?s ${isVariable(predicate) ? predicate : ''} WHERE { ${withObject(literal)} } LIMIT 1 }`;
  const equal = `FILTER (${value} = ${literal} || STR(${value}) = STR(${literal}))`;
  return `{ SELECT ${value} WHERE { ${fact} ${withObject(value)} ${equal} } LIMIT ${VALUES_PER_LITERAL} }`;
}

function respelt(asked: Term, returned: Term): Warning {
  const message =
    `The endpoint matches ${excerpt(asked)} but returns it as ${excerpt(returned)}. Views hold terms as they are ` +
    'returned, so a query may find nothing for the first. Write the second in the query.';
  return { code: 'RESPELT_TERMS', message };
}

/** A selection that moves from a view to its rewriting compares terms, where the server may have compared values. */
export async function spellingWarnings(connection: Connection, queries: readonly FactoredQuery[]): Promise<Warning[]> {
  const selections = typedSelections(queries);
  const warnings: Warning[] = [];
  for (let start = 0; start < selections.length; start += LITERALS_PER_REQUEST) {
    const batch = selections.slice(start, start + LITERALS_PER_REQUEST);
    try {
      const solutions = await connection.select(`SELECT * WHERE { ${batch.map(probe).join('\nUNION ')} }`);
      for (const [index, [, , asked]] of batch.entries()) {
        const returned = solutions.flatMap((solution) => solution[`?o${index}`] ?? []);
        if (returned.length > 0 && !returned.includes(asked)) warnings.push(respelt(asked, returned[0]));
      }
    } catch (error) {
      const { message } = await connection.blameQuery(error);
      warnings.push({
        code: 'RESPELT_TERMS',
        message: `The spelling of the workload's literals is unchecked. ${message}`,
      });
    }
  }
  return warnings;
}
