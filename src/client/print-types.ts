import type { Manifest } from '../engine/format/manifest.js';
import { signatureOf } from '../engine/parameters.js';
import { bareName } from '../engine/results/answer.js';
import { remembering, Scopes, unionOf, type Variables } from '../query/algebra/scopes.js';
import type { Variable } from '../query/conjunctive.js';
import type { QueryRewriting } from '../query/rewriting.js';

/** Beyond `Scopes.certain`, it knows that parameters and counts are bound, and so is a copy of what is bound. */
function alwaysBound({ root, patterns, exists, parameters }: QueryRewriting): Variables {
  const scopes = new Scopes((index) => patterns[index].variables, exists);
  const bound = remembering((operation): Variables => {
    const known = unionOf(parameters, scopes.certain(operation), scopes.inherited(operation, bound));
    if (operation.type === 'extend') {
      const { expression, variable } = operation;
      if (expression.type === 'variable' && known.has(expression.name)) known.add(variable);
    } else if (operation.type === 'group') {
      for (const { aggregate, variable } of operation.aggregations) if (aggregate.name === 'count') known.add(variable);
    }
    return known;
  });
  return bound(root);
}

/** The one place where a name enters the code. Invisible characters are spelled out, so that they hide nothing. */
function quoted(name: string): string {
  const spell = (text: string): string =>
    text
      .split('')
      .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
      .join('');
  return JSON.stringify(name).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, spell);
}

function union(variables: readonly Variable[]): string {
  return variables.map(bareName).map(quoted).join(' | ') || 'never';
}

function describe(query: QueryRewriting): string[] {
  const columns = query.form === 'SELECT' ? query.variables : [];
  const bound = alwaysBound(query);
  const { parameters, lists } = signatureOf(query);
  return [
    `  ${quoted(query.name)}: {`,
    `    form: ${quoted(query.form)};`,
    `    parameters: ${union(parameters)};`,
    ...(lists.length > 0 ? [`    lists: ${union(lists)};`] : []),
    `    columns: ${union(columns.filter((name) => bound.has(name)))};`,
    `    optionalColumns: ${union(columns.filter((name) => !bound.has(name)))};`,
    '  };',
  ];
}

/** A TypeScript module for `connect<Queries>`. It depends on the queries alone, so a new version leaves it as it is. */
export function printTypes({ queries }: Pick<Manifest, 'queries'>): string {
  return [
    '// Written by `viewsmith types`. Run that again when the queries change.',
    '',
    '/** For `connect<Queries>` and `openViewSet<Queries>` of `viewsmith/client`. */',
    'export interface Queries {',
    ...queries.toSorted((a, b) => (a.name < b.name ? -1 : 1)).flatMap(describe),
    '}',
    '',
  ].join('\n');
}
