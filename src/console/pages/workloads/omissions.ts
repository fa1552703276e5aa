import type { Problem } from '../../api/problems.js';
import { count, figure } from '../../format.js';
import type { OmissionsFragment } from '../../generated/graphql.js';

/** The queries and the lines of logs that a workload was made without. */
export function omissionsOf({ skipped, logs }: OmissionsFragment): Problem[] {
  return [
    ...skipped.map(({ name, message, ...place }) => ({ ...place, origin: name, message: `Left out. ${message}` })),
    ...logs
      .flatMap(({ unused }) => unused)
      .map(({ message, lines, firstLine }) => ({
        origin: `${count(lines, 'line')} of the log, from line ${figure(firstLine)}`,
        message: `Not used. ${message}`,
      })),
  ];
}
