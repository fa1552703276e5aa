import type { FactoredQuery } from '../../reformulation/factored.js';
import type { SubqueryForm } from '../sparql/join-printer.js';
import { setsBlanksApart, withBlankNodes, withoutBlankNodes } from './blank-nodes.js';
import type { Connection } from './connection.js';
import { type Measured, takeMeasures, viewSize } from './measures.js';
import { ViewQuery } from './view-query.js';

const FORMS: readonly SubqueryForm[] = ['grouped', 'distinct', 'sorted'];

function agree(one: Measured, other: Measured): boolean {
  return !(one instanceof Error || other instanceof Error) && one.every((number, at) => number === other[at]);
}

/** A filter changes the server's plan, so each view is measured in the parts in which it will be read. */
async function sizesAsRead(connection: Connection, views: readonly ViewQuery[]): Promise<Measured[]> {
  const parts = views.map((view) =>
    (setsBlanksApart(connection, view) ? [withoutBlankNodes(view), withBlankNodes(view)] : ['']).map((restriction) =>
      viewSize(view, restriction),
    ),
  );
  const measured = await takeMeasures(connection, parts.flat());
  return parts.map(({ length }) => {
    const own = measured.splice(0, length);
    return own.find((part) => part instanceof Error) ?? own.flatMap((part) => (part instanceof Error ? [] : part));
  });
}

/**
 * When Virtuoso misjoins a subquery, its COUNT is as wrong as its rows. So such a view is read in a form whose size a
 * second form confirms. The connection must have had an answer, to know the server.
 */
export async function crossChecked(connection: Connection, queries: readonly FactoredQuery[]): Promise<ViewQuery[]> {
  const views = queries.map((query) => new ViewQuery(query));
  let doubtful = views.flatMap((view, index) =>
    connection.isVirtuoso && view.joinsSubquery ? { index, sizes: [] as Measured[] } : [],
  );
  for (const form of FORMS) {
    const latest = await sizesAsRead(
      connection,
      doubtful.map(({ index }) => new ViewQuery(queries[index], form)),
    );
    doubtful = doubtful.flatMap(({ index, sizes }, at) => {
      const confirmed = sizes.findIndex((size) => agree(size, latest[at]));
      if (confirmed < 0) return { index, sizes: [...sizes, latest[at]] };
      views[index] = new ViewQuery(queries[index], FORMS[confirmed]);
      return [];
    });
  }
  if (doubtful.length === 0) return views;
  const refusal = doubtful[0].sizes.find((size) => size instanceof Error);
  const event = refusal
    ? `could not count a view's rows in two ways, which is how they are checked. ${refusal.message}`
    : 'gave different sizes for equivalent forms of a view, so its rows cannot be trusted.';
  throw connection.error('fatal', `${event} Pre-reformulation makes views that join no unions.`);
}
