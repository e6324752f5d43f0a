// A message to another thread holds no functions, and its objects lose their classes.
import type { Column } from '../../../mapping/model.js';
import { KeptValue, NewKey, ServerTime } from '../../changes.js';
import type { Cell, Change, Target } from '../../changes.js';

type MapCell = <Item extends Cell | undefined>(cell: Item) => Item | Cell;

function mapCells(change: Change, map: MapCell): Change {
  const mapKey = <Row extends Target>(row: Row): Row => ({ ...row, key: row.key.map(map) });
  switch (change.kind) {
    case 'insert':
      return { ...change, rows: change.rows.map((cells) => cells.map(map)) };
    case 'update':
      return {
        ...change,
        rows: change.rows.map(({ key, was, now }) => ({ key: key.map(map), was, now: now.map(map) })),
      };
    case 'delete':
      return { ...change, rows: change.rows.map(mapKey) };
    case 'keep':
      return { ...change, rows: change.rows.map(mapKey) };
    default:
      return change;
  }
}

const portableColumns = new WeakMap<Column, Column>();

/** Of its type, a write needs only the kind. A column stays one object, since columns are told apart by that. */
function portableColumn(column: Column): Column {
  const portable =
    portableColumns.get(column) ?? ({ ...column, valueType: { kind: column.valueType.kind } } as Column);
  portableColumns.set(column, portable);
  return portable;
}

/** The members of a change that have an entry for each row, and no columns. */
const longLists = ['rows', 'wanted', 'tickets'];

function withPortableColumns(part: unknown): unknown {
  if (typeof part !== 'object' || part === null) return part;
  if (Array.isArray(part)) return part.map(withPortableColumns);
  if ('valueType' in part) return portableColumn(part as Column);
  const members = Object.entries(part).map(([name, member]: [string, unknown]) => [
    name,
    longLists.includes(name) ? member : withPortableColumns(member),
  ]);
  return Object.fromEntries(members);
}

/** Bytes are copied once, into `transfers`, which the message moves. The originals may be needed for another try. */
export function toPortable(change: Change, transfers: ArrayBuffer[]): Change {
  const plain = mapCells(change, (cell) => {
    if (typeof cell !== 'object') return cell;
    if (cell instanceof KeptValue) return new KeptValue(cell.uploadId, cell.chunk, cell.number);
    if (!Buffer.isBuffer(cell)) return cell;
    const { buffer } = new Uint8Array(cell);
    transfers.push(buffer);
    return Buffer.from(buffer);
  });
  return withPortableColumns({ ...plain, table: { ...plain.table, columns: [] } }) as Change;
}

export function fromPortable(change: Change): Change {
  const nowMs = Date.now();
  const now = new ServerTime(0, nowMs);
  return mapCells(change, (cell) => {
    if (typeof cell !== 'object' || cell === null) return cell;
    const sent = cell as Uint8Array | NewKey | ServerTime | KeptValue;
    if (sent instanceof Uint8Array) return Buffer.from(sent.buffer);
    if ('ticket' in sent) return new NewKey(sent.ticket);
    if ('uploadId' in sent) return new KeptValue(sent.uploadId, sent.chunk, sent.number);
    return sent.laterMs === 0 ? now : new ServerTime(sent.laterMs, nowMs);
  });
}
