import type { Operation, Pattern, Query } from '../../query/algebra/algebra.js';
import type { Expression } from '../../query/algebra/expression.js';
import { graphVariablesOf } from '../../query/algebra/lists.js';
import { unionOf, type Variables } from '../../query/algebra/scopes.js';
import { conjunction, inputsOf, withInputs } from '../../query/algebra/traversal.js';
import {
  freshVariables,
  graphOf,
  inGraph,
  isVariable,
  type Slot,
  type Variable,
  variablesOf,
} from '../../query/conjunctive.js';
import { arrange } from '../../query/translation/arrange.js';
import { Draft } from '../../query/translation/draft.js';
import { narrow } from '../../query/translation/narrow.js';
import type { RdfsSchema } from '../../rdf/schema.js';
import { Derivations, type Formula } from './derivations.js';
import { needsUnfolding } from './theory.js';

export interface UnfoldOptions {
  /** Whether it is certain that no parameter will be given a term of the schema. */
  readonly hasPlainParameters?: boolean;
  /** Leaves the steps of paths as they are, for `reformulatePath` to write the rules into. */
  readonly keepsSteps?: boolean;
}

type Graphs = readonly (Slot | undefined)[];

function joinOf(operations: readonly Operation[]): Operation {
  return operations.reduce((left, right) => ({ type: 'join', left, right }));
}

function rowsOf(variables: readonly Variable[], input: Operation): Operation {
  return { type: 'distinct', input: { type: 'project', variables, input } };
}

/** Writes formulas, which know no graphs, as operations. All premises of an inference lie in one graph or merge. */
class Writer {
  constructor(
    readonly draft: Draft,
    /** The variables that stand for one term each. */
    private readonly terms: Variables,
  ) {}

  /** `graphs` are those of a merge, or else one. Undefined is the default graph. */
  operation(formula: Formula, graphs: Graphs): Operation {
    const below = (part: Formula): Operation => this.operation(part, graphs);
    const ranging = graphs.filter((graph): graph is Variable => !!graph && isVariable(graph) && !this.terms.has(graph));
    switch (formula.type) {
      case 'atom':
        return this.draft.inMerge(formula.atom, graphs);
      case 'and':
        return joinOf(formula.parts.map(below));
      case 'or': {
        const inputs = formula.parts.map(below);
        return rowsOf([...formula.variables, ...ranging], inputs.length === 1 ? inputs[0] : { type: 'union', inputs });
      }
      case 'chain': {
        const { start, end, from, to, step } = formula;
        if (ranging.length === 0) return { type: 'closure', modifier: '+', start, end, from, to, step: below(step) };
        const variable = this.draft.invent('graph');
        this.draft.parameters.add(variable);
        const input = new Writer(this.draft, unionOf(this.terms, [variable])).operation(formula, [variable]);
        return { type: 'graph', name: ranging[0], names: rowsOf(ranging, below(step)), variable, input };
      }
      case 'nonLiteral': {
        const isLiteral = (name: Variable): Expression => ({
          type: 'call',
          name: 'isliteral',
          args: [{ type: 'variable', name }],
        });
        const conditions = formula.variables.map(
          (name): Expression => ({ type: 'call', name: '!', args: [isLiteral(name)] }),
        );
        return { type: 'filter', condition: conjunction(conditions), input: below(formula.part) };
      }
      case 'values':
        return formula;
    }
  }
}

/** Undefined if the pattern as it is has all its matches. */
function unfoldPattern(
  pattern: Pattern,
  derivations: Derivations,
  writer: Writer,
): Pick<Query, 'root' | 'patterns'> | undefined {
  const { atoms, head, bag, merge } = pattern;
  const { draft } = writer;
  // The first pattern of a merge gives the rows of them all.
  if (merge && merge[0] !== graphOf(atoms[0])) return undefined;
  const formulas = atoms.map((atom) => {
    const isKept = (name: Variable): boolean =>
      bag || head.includes(name) || atoms.some((other) => other !== atom && other.includes(name));
    const triple = inGraph(atom, undefined);
    return derivations.of(triple, variablesOf([triple]).filter(isKept));
  });
  if (!formulas.some(Boolean)) return undefined;
  const parts = atoms.map((atom, at) =>
    writer.operation(formulas[at] ?? { type: 'atom', atom }, merge ?? [graphOf(atom)]),
  );
  const rows: Operation = {
    type: 'project',
    variables: head,
    input: arrange(joinOf(parts), draft),
  };
  return narrow(
    {
      form: 'SELECT',
      variables: head,
      parameters: [],
      template: [],
      root: bag ? rows : { type: 'distinct', input: rows },
    },
    draft,
  );
}

/**
 * The query with the schema's rules of several premises written into its algebra. On data to which the rules with one premise
 * have been applied, it gives what the query gives under all of them. Throws `InputError`.
 */
export function unfold(
  query: Query,
  schema: RdfsSchema,
  { hasPlainParameters, keepsSteps }: UnfoldOptions = {},
): Query {
  if (!needsUnfolding(schema)) return query;
  const names = freshVariables(JSON.stringify(query).match(/\?_\w+/g) ?? []);
  const fresh = (stem: string): Variable => names(`_${stem.replace(/^_/, '')}`);
  const plain = new Set(hasPlainParameters ? query.parameters : []);
  const derivations = new Derivations(schema, { fresh, plain, keepsSteps });
  const terms = unionOf(query.parameters, graphVariablesOf(query));
  const patterns: Pattern[] = [];

  function renumbered(operation: Operation, own: readonly Pattern[]): Operation {
    if (operation.type === 'pattern') return { type: 'pattern', index: patterns.push(own[operation.index]) - 1 };
    return withInputs(
      operation,
      inputsOf(operation).map((input) => renumbered(input, own)),
    );
  }

  function visit(operation: Operation): Operation {
    if (operation.type === 'closure' && keepsSteps) return renumbered(operation, query.patterns);
    if (operation.type !== 'pattern') return withInputs(operation, inputsOf(operation).map(visit));
    const pattern = query.patterns[operation.index];
    // What is looked up has a value by then, like a parameter, so the parts are ordered to start from it.
    const draft = new Draft(unionOf(pattern.lookedUp, terms), fresh);
    const unfolded = unfoldPattern(pattern, derivations, new Writer(draft, terms));
    if (!unfolded) return renumbered(operation, query.patterns);
    return renumbered(
      unfolded.root,
      unfolded.patterns.map((part) => ({ ...part, isUnfolded: true })),
    );
  }

  const [root, exists] = [visit(query.root), query.exists.map(visit)];
  return patterns.every((pattern) => query.patterns.includes(pattern)) ? query : { ...query, root, exists, patterns };
}
