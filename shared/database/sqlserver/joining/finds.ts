import type { Find, Found, RowReader } from '../../reading.js';
import type { Run } from '../connection.js';
import { find } from '../find.js';
import { Joiner } from './joiner.js';
import { mostRowsOfSmallCall, shapeOf } from './shape.js';

/** The answer for one wanted value does not depend on the others. */
function canJoin({ by, wanted, limit, findsTwins }: Find): boolean {
  return by.length > 0 && wanted.length <= mostRowsOfSmallCall && limit === undefined && !findsTwins;
}

async function findTogether(run: Run, calls: Find[][]): Promise<Found[][]> {
  const [first = []] = calls;
  const joined = first.map((each, at) => ({
    ...each,
    wanted: calls.flatMap((finds) => finds[at]?.wanted ?? []),
  }));
  const answers = await find(run, joined);

  const taken = first.map(() => 0);
  return calls.map((finds) =>
    finds.map(({ wanted }, at) => {
      const start = taken[at] ?? 0;
      taken[at] = start + wanted.length;
      const own = answers[at]?.rows.filter(
        ({ position }) => position >= start && position < start + wanted.length,
      );
      return {
        rows: own?.map(({ position, cells }) => ({ position: position - start, cells })) ?? [],
        twins: [],
      };
    }),
  );
}

/** Small look-ups that ask the same of the same tables share their statements. */
export function joiningFind(run: Run): RowReader['find'] {
  const joiner = new Joiner((calls: Find[][]) => findTogether(run, calls));
  return (finds) => (finds.every(canJoin) ? joiner.run(finds, shapeOf(finds)) : find(run, finds));
}
