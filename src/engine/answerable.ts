import type { Expression, ExpressionFunctionCall, ExpressionOperation } from '@traqula/rules-sparql-1-1';
import { parseQuery, readSyntax } from '../query/parse.js';
import { spanOf } from '../query/syntax/nodes.js';
import { Prologue } from '../query/syntax/prologue.js';
import { functionNamed } from '../query/translation/function-names.js';
import type { QueryLimits } from '../rdf/read-limits.js';
import { toRdfJs } from '../rdf/term.js';
import { XSD_STRING } from '../rdf/vocabulary.js';
import { checkPattern } from './expressions/regex.js';

/** The pattern is the second argument of both. */
const PLACE_OF_FLAGS = new Map<string | undefined, number>([
  ['regex', 2],
  ['replace', 3],
]);

type Call = ExpressionOperation | ExpressionFunctionCall;

function* callsIn(node: unknown): Generator<Call> {
  if (typeof node !== 'object' || node === null) return;
  if ('subType' in node && 'args' in node && (node.subType === 'operation' || node.subType === 'functionCall'))
    yield node as Call;
  for (const part of Object.values(node)) yield* callsIn(part);
}

/** Works on the syntax tree, because the algebra has no positions. */
function checkConstantPatterns(sparql: string, baseIri: string | undefined, limits?: QueryLimits): void {
  const { text, node } = readSyntax(sparql, limits);
  const prologue = new Prologue(text, node.context, baseIri);
  const stringOf = (argument: Expression): string | undefined => {
    const term = argument.subType === 'literal' ? toRdfJs(prologue.slotOf(argument)) : undefined;
    return term?.termType === 'Literal' && term.datatype.value === XSD_STRING ? term.value : undefined;
  };
  for (const call of callsIn(node)) {
    const { args } = call;
    const written =
      call.subType === 'operation' ? call.operator.toLowerCase() : prologue.slotOf(call.function).slice(1, -1);
    const place = PLACE_OF_FLAGS.get(functionNamed(written));
    if (place === undefined) continue;
    const [source, flags] = [stringOf(args[1]), args[place] ? stringOf(args[place]) : ''];
    if (source !== undefined && flags !== undefined) text.at(spanOf(args[1]).start, () => checkPattern(source, flags));
  }
}

/** Throws `InputError` for all that can be known beforehand to keep the engine from answering the query. */
export function checkAnswerable(
  sparql: string,
  baseIri?: string,
  parameters?: readonly string[],
  limits?: QueryLimits,
): void {
  parseQuery(sparql, baseIri, parameters, limits);
  checkConstantPatterns(sparql, baseIri, limits);
}
