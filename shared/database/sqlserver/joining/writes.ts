import { NewKey } from '../../changes.js';
import type { Change, ChangeWriter, Insert } from '../../changes.js';
import type { NewReceipt } from '../../history.js';
import type { Run } from '../connection.js';
import { givesIdentities } from '../insert.js';
import { ticketsPerReceipt, writeBatch } from '../write.js';
import { Joiner } from './joiner.js';
import { mostRowsOfSmallCall, shapeOf } from './shape.js';

interface Write {
  changes: Change[];
  receipt: NewReceipt;
}

/** A check or a guard must see what the import before it wrote, so only plain inserts can share a statement. */
function canJoin(change: Change): boolean {
  if (change.kind === 'lock') return change.isShared === true;
  return (
    change.kind === 'insert' &&
    change.rows.length <= mostRowsOfSmallCall &&
    change.draws.length === 0 &&
    !givesIdentities(change) &&
    !change.rows.some((cells) => cells.some((cell) => Buffer.isBuffer(cell)))
  );
}

function joinInserts(inserts: Insert[]): Pick<Insert, 'rows' | 'tickets'> {
  const moved = (ticket: number, place: number): number => place * ticketsPerReceipt + ticket;
  return {
    tickets: inserts.flatMap(({ tickets }, place) => tickets.map((ticket) => moved(ticket, place))),
    rows: inserts.flatMap(({ rows }, place) =>
      rows.map((cells) =>
        cells.map((cell) => (cell instanceof NewKey ? new NewKey(moved(cell.ticket, place)) : cell)),
      ),
    ),
  };
}

async function writeTogether(run: Run, writes: Write[]): Promise<undefined[]> {
  const changes = (writes[0]?.changes ?? []).map((change, at) =>
    change.kind === 'insert'
      ? { ...change, ...joinInserts(writes.map((write) => write.changes[at] as Insert)) }
      : change,
  );
  const receipts = writes.map(({ receipt }) => receipt);
  await run(writeBatch(changes, receipts));
  return writes.map(() => undefined);
}

/** Small inserts into the same columns share their statements and their transaction. Each has its own receipt. */
export function joiningWrite(run: Run): ChangeWriter['write'] {
  const joiner = new Joiner((writes: Write[]) => writeTogether(run, writes));
  return async (changes, receipt) => {
    if (receipt && changes.every(canJoin)) return joiner.run({ changes, receipt }, shapeOf(changes));
    await run(writeBatch(changes, receipt ? [receipt] : []));
  };
}
