import { createHash } from 'node:crypto';
import type { Column } from '../../mapping/model.js';
import type { Find, Found, Search, Selected, StoredText } from '../reading.js';
import { columnOf, storedText } from './columns.js';
import type { Database } from './database.js';
import { searchQuery } from './search.js';

function selected({ column, as }: Selected): string {
  if (as === 'size') return `CAST(length(${columnOf(column)}) AS TEXT)`;
  return as === 'digest' ? columnOf(column) : storedText(column);
}

/** There are no twins here: each of SQLite's collations is one that we can apply ourselves. */
export function find(db: Database, asked: Find): Found {
  if (asked.counts) return { rows: countRows(db, asked), twins: [] };
  const { select, orderBy = [], limit = -1 } = asked;
  const { text, parameters } = searchQuery(asked, [
    ...select.map(selected),
    ...orderBy.map(({ column }) => columnOf(column)),
  ]);
  const order = orderBy.map(
    ({ isDescending }, index) => `c${select.length + index}${isDescending ? ' DESC' : ''}`,
  );
  const query = `${text} ${order.length > 0 ? `ORDER BY n, ${order.join(', ')}` : ''} LIMIT ${limit}`;
  const rows = select.some(({ as }) => as === 'digest')
    ? readOneByOne(db, query, select, parameters)
    : readAsJson(db, query, select.length, parameters);
  return { rows, twins: [] };
}

type Rows = Found['rows'];

function countRows(db: Database, search: Search): Rows {
  const { text, parameters } = searchQuery(search, []);
  return readAsJson(db, `SELECT n, CAST(count(*) AS TEXT) AS c0 FROM (${text}) GROUP BY n`, 1, parameters);
}

function cellNames(length: number): string[] {
  return Array.from({ length }, (_, index) => `c${index}`);
}

function readAsJson(db: Database, query: string, cellCount: number, parameters: string[]): Rows {
  const cells = cellNames(cellCount);
  // A function takes at most 127 arguments.
  const lists = Array.from(
    { length: Math.ceil(cellCount / 100) },
    (_, at) => `json_array(${cells.slice(at * 100, at * 100 + 100).join(', ')})`,
  );
  return db
    .listOf<[number, ...StoredText[][]]>(`json_array(${['n', ...lists].join(', ')})`, query, ...parameters)
    .map(([position, ...parts]) => ({ position, cells: parts.flat() }));
}

/** For rows that hold images, which are not all kept in memory. */
function readOneByOne(db: Database, query: string, select: Selected[], parameters: string[]): Rows {
  const asBytes = cellNames(select.length).map((name) => `CAST(${name} AS BLOB)`);
  const toText = (cell: unknown, index: number): StoredText => {
    if (cell === null) return null;
    const bytes = cell as ArrayBuffer;
    if (select[index]?.as !== 'digest') return db.decode(bytes);
    return createHash('sha256').update(Buffer.from(bytes)).digest('hex');
  };
  const rows = db.arrays(`SELECT n, ${asBytes.join(', ')} FROM (${query})`, ...parameters);
  return Array.from(rows, ([position, ...cells]) => ({
    position: Number(position),
    cells: cells.map(toText),
  }));
}

export function readBytes(db: Database, search: Search, column: Column): Buffer | undefined {
  const { text, parameters } = searchQuery(search, [`CAST(${columnOf(column)} AS BLOB)`]);
  const [row] = db.all<{ c0: ArrayBuffer | null }>(`${text} LIMIT 1`, ...parameters);
  return row?.c0 ? Buffer.from(row.c0) : undefined;
}
