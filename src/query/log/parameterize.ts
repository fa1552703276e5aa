import type { BasicGraphPattern, TripleNesting } from '@traqula/rules-sparql-1-1';
import type { Variable } from '../conjunctive.js';
import { type Located, spanOf } from '../syntax/nodes.js';
import type { ConstantPlace, PlacedShape } from './shape.js';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const OBJECT_LIST = /^(?:\s|#[^\r\n]*[\r\n])*,/;
const PROPERTY_LIST = /^(?:[\s;]|#[^\r\n]*[\r\n])*/;

function replacing(node: Located, text: string): Edit {
  const { start = 0, end = 0 } = spanOf(node);
  return { start, end, text };
}

/** The triple patterns of a block, grouped by the written subject that they share through `;` and `,`. */
function runsOf(block: BasicGraphPattern): TripleNesting[][] {
  const runs: TripleNesting[][] = [];
  for (const item of block) {
    if (item.type !== 'triple') continue;
    const isConstant = item.subject.subType === 'namedNode' || item.subject.subType === 'literal';
    if (isConstant && spanOf(item.subject).start === undefined) runs.at(-1)?.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** Where the triple patterns of a run need different subjects, each is written out in full. */
function subjectEdits(text: string, run: readonly TripleNesting[], subjects: ReadonlyMap<unknown, Variable>): Edit[] {
  const [{ subject }] = run;
  const parameter = subjects.get(run[0]);
  const edits = parameter ? [replacing(subject, parameter)] : [];
  if (run.every((triple) => subjects.get(triple) === parameter)) return edits;
  const written = text.slice(spanOf(subject).start, spanOf(subject).end);
  let verb = '';
  for (const [at, triple] of run.entries()) {
    const { end: start = 0 } = spanOf(at === 0 ? subject : run[at - 1].object);
    const { start: end = 0 } = spanOf(triple.object);
    const between = text.slice(start, end);
    if (!OBJECT_LIST.test(between)) verb = between.replace(PROPERTY_LIST, '');
    if (at > 0) edits.push({ start, end, text: `. ${subjects.get(triple) ?? written} ${verb}` });
  }
  return edits;
}

function spaced(left: string, right: string): string {
  return /\S/.test(left.at(-1) ?? '') && /^\S/.test(right) ? `${left} ${right}` : left + right;
}

/** The query's own text, with variables in some of its places, and with any `further` edits. */
export function parameterize(
  { text, blocks }: PlacedShape,
  parameters: ReadonlyMap<ConstantPlace, Variable>,
  further: readonly Edit[] = [],
): string {
  const edits = [...further];
  const subjects = new Map<unknown, Variable>();
  for (const [{ node, role }, parameter] of parameters) {
    if (role === 'subject') subjects.set(node, parameter);
    else edits.push(replacing(node.type === 'triple' ? node.object : node, parameter));
  }
  for (const run of [...blocks].flatMap(runsOf)) edits.push(...subjectEdits(text, run, subjects));
  let result = '';
  let copied = 0;
  for (const edit of edits.sort((left, right) => left.start - right.start)) {
    result = spaced(spaced(result, text.slice(copied, edit.start)), edit.text);
    copied = edit.end;
  }
  return spaced(result, text.slice(copied));
}
