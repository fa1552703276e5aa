import type { QueryConstruct, QueryDescribe, Query as QueryNode, QuerySelect } from '@traqula/rules-sparql-1-1';
import { literal } from '../../rdf/term.js';
import type { Algebra, Operation } from '../algebra/algebra.js';
import type { Expression } from '../algebra/expression.js';
import { type Atom, isVariable, type Slot, type Variable, variablesOf } from '../conjunctive.js';
import { triplesOf } from '../syntax/nodes.js';
import { Dataset } from './dataset.js';
import type { Draft } from './draft.js';
import { filtered, GroupTranslator } from './groups.js';
import { joined } from './join.js';
import { SolutionTranslator } from './solutions.js';
import type { Source } from './source.js';

type Form = Pick<Algebra, 'form' | 'variables' | 'root' | 'template'>;

function select(node: QuerySelect, groups: GroupTranslator): Form {
  const { operation, variables } = new SolutionTranslator(node, groups).translate((visible) =>
    node.variables.flatMap((item) =>
      item.type === 'wildcard' ? visible : [groups.source.slotOf(item.type === 'term' ? item : item.variable)],
    ),
  );
  return { form: 'SELECT', variables, root: operation, template: [] };
}

function construct(node: QueryConstruct, groups: GroupTranslator): Form {
  const { source } = groups;
  const template = triplesOf(node.template.triples).map(({ subject, predicate, object }): Atom => {
    if (predicate.type === 'path') throw source.error('SYNTAX', 'A template holds no property path.', predicate);
    source.count('groups, clauses and expressions', predicate);
    return [source.slotOf(subject), source.slotOf(predicate), source.slotOf(object)];
  });
  const { operation, variables } = new SolutionTranslator(node, groups).translate(() => variablesOf(template));
  return { form: 'CONSTRUCT', variables, root: operation, template };
}

/** Rows that bind one variable to each value that any of the given ones has. */
function eachValue(rows: Operation, variables: readonly Variable[], draft: Draft): [Operation, Variable] {
  if (variables.length === 1 && draft.scopes.certain(rows).has(variables[0])) return [rows, variables[0]];
  const [turn, resource] = [draft.invent('turn'), draft.invent('resource')];
  const turns: Operation = { type: 'values', variables: [turn], rows: variables.map((name) => [literal(name)]) };
  const named = (name: Variable): Expression => ({ type: 'variable', name });
  const choices = variables.map((name): Expression => {
    const isTurn: Expression = {
      type: 'call',
      name: '=',
      args: [named(turn), { type: 'constant', term: literal(name) }],
    };
    return { type: 'call', name: 'if', args: [isTurn, named(name), { type: 'call', name: 'coalesce', args: [] }] };
  });
  const expression: Expression = { type: 'call', name: 'coalesce', args: choices };
  const input: Operation = { type: 'extend', variable: resource, expression, input: joined(rows, turns, draft) };
  return [filtered(input, { type: 'call', name: 'bound', args: [named(resource)] }), resource];
}

/** A resource is described by the triples that have it as their subject. */
function describe(node: QueryDescribe, groups: GroupTranslator): Form {
  const { source, draft, dataset } = groups;
  const named = node.variables.flatMap((item) => {
    source.count('groups, clauses and expressions', item);
    return item.type === 'wildcard' ? [] : [source.slotOf(item)];
  });
  const isTerm = (slot: Slot): boolean => !isVariable(slot) || draft.parameters.has(slot);
  const { operation, variables } = new SolutionTranslator(node, groups).translate((visible) =>
    named.length > 0 ? named.filter((slot) => !isTerm(slot)) : visible,
  );
  const about = (subject: Slot): Atom => [subject, draft.invent('p'), draft.invent('o')];
  const template = named.filter(isTerm).map(about);
  const inputs = template.map((atom) => dataset.match(atom, node));
  if (variables.length > 0) {
    const [rows, resource] = eachValue(operation.type === 'project' ? operation.input : operation, variables, draft);
    const atom = about(resource);
    template.push(atom);
    inputs.push(joined(rows, dataset.match(atom, node), draft));
  }
  return { form: 'DESCRIBE', variables: variablesOf(template), root: { type: 'union', inputs }, template };
}

export function translateForm(node: QueryNode, source: Source, draft: Draft): Form {
  const dataset = new Dataset(node.datasets, source, draft);
  const groups: GroupTranslator = new GroupTranslator(
    source,
    draft,
    dataset,
    (subquery) => select(subquery, groups).root,
  );
  switch (node.subType) {
    case 'select':
      return select(node, groups);
    case 'construct':
      return construct(node, groups);
    case 'describe':
      return describe(node, groups);
    case 'ask': {
      const { operation } = new SolutionTranslator(node, groups).translate(() => []);
      return { form: 'ASK', variables: [], root: operation, template: [] };
    }
  }
}
