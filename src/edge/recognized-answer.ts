import type { Answer } from '../engine/results/answer.js';
import type { LoadedViewSet } from '../engine/view-set.js';
import type { Recognition } from '../query/recognition/recognizer.js';

/** The answer under the caller's names, in the caller's order. */
export function answerRecognized(views: LoadedViewSet, recognition: Recognition, maxRows?: number): Answer {
  const { name, form, parameters, columns } = recognition;
  const answer = views.answer(name, { parameters, maxRows });
  if (form !== 'SELECT') return answer;
  const places = columns.map((column) => ('from' in column ? answer.variables.indexOf(column.from) : -1));
  const isAsIs = places.length === answer.variables.length && places.every((place, at) => place === at);
  const rows = isAsIs
    ? answer.rows
    : answer.rows.map((row) => columns.map((column, at) => ('from' in column ? row[places[at]] : column.value)));
  return { form, variables: columns.map((column) => column.name), rows };
}
