import { createHash } from 'node:crypto';
import type { Column } from '../../mapping/model.js';
import { fold } from '../../values/fold.js';
import type { Find, Found, KeyPage, Search, Selected, StoredText } from '../reading.js';
import {
  allOf,
  columnOf,
  comparable,
  fixedConditions,
  fixedValues,
  storedText,
  tableName,
} from './columns.js';
import type { Database } from './database.js';
import { searchQuery } from './search.js';

function selected({ column, as }: Selected): string {
  if (as === 'size') return `CAST(length(${columnOf(column)}) AS TEXT)`;
  return as === 'digest' ? columnOf(column) : storedText(column);
}

/** There are no twins here: each of SQLite's collations is one that we can apply ourselves. */
export function find(db: Database, finds: Find[]): Found[] {
  return finds.map((each) => {
    const { select, orderBy = [], limit = -1 } = each;
    const { text, parameters } = searchQuery(each, [
      ...select.map(selected),
      ...orderBy.map(({ column }) => columnOf(column)),
    ]);
    const order = orderBy.map(
      ({ isDescending }, index) => `c${select.length + index}${isDescending ? ' DESC' : ''}`,
    );
    const query = `${text} ${order.length > 0 ? `ORDER BY n, ${order.join(', ')}` : ''} LIMIT ${limit}`;
    // The driver is slow with many small rows, so they come as one JSON value, unless they hold images.
    const rows = select.some(({ as }) => as === 'digest')
      ? db.arrays(query, ...parameters)
      : readAsJson(db, query, select.length, parameters);
    return {
      rows: Array.from(rows, ([position, ...cells]) => ({
        position: Number(position),
        cells: cells.slice(0, select.length).map(toText),
      })),
      twins: [],
    };
  });
}

function readAsJson(db: Database, query: string, cellCount: number, parameters: string[]): unknown[][] {
  const cells = Array.from({ length: cellCount }, (_, index) => `c${index}`);
  // A function takes at most 127 arguments.
  const lists = Array.from(
    { length: Math.ceil(cellCount / 100) },
    (_, at) => `json_array(${cells.slice(at * 100, at * 100 + 100).join(', ')})`,
  );
  const [found] = db.all<{ json: string }>(
    `SELECT json_group_array(json_array(${['n', ...lists].join(', ')})) AS json FROM (${query})`,
    ...parameters,
  );
  return (JSON.parse(found?.json ?? '[]') as unknown[][]).map((row) => row.flat());
}

function toText(cell: unknown): StoredText {
  if (cell === null || typeof cell === 'string') return cell;
  return createHash('sha256')
    .update(Buffer.from(cell as ArrayBuffer))
    .digest('hex');
}

export function readBytes(db: Database, search: Search, column: Column): Buffer | undefined {
  const { text, parameters } = searchQuery(search, [`CAST(${columnOf(column)} AS BLOB)`]);
  const [row] = db.all<{ c0: ArrayBuffer | null }>(`${text} LIMIT 1`, ...parameters);
  return row?.c0 ? Buffer.from(row.c0) : undefined;
}

/** A pattern for GLOB that ignores letter case, which LIKE does for ASCII alone. */
function inAnyCase(text: string): string {
  const classes = [...text].map((letter) => {
    const cases = [letter, letter.toLowerCase(), letter.toUpperCase()].filter(
      (each) => [...each].length === 1,
    );
    return letter === '^' ? letter : `[${[...new Set(cases)].join('')}]`;
  });
  return `*${classes.join('')}*`;
}

export function readKeys(db: Database, { table, where, key, after, limit, containing }: KeyPage): string[] {
  const conditions = fixedConditions(where);
  if (after !== undefined) conditions.push(`${columnOf(key)} > ?2->>0`);
  const holders = containing?.columns.map((column) =>
    column.foldedIn ? `instr(${comparable(column)}, ?2->>1)` : `${columnOf(column)} GLOB ?2->>2`,
  );
  if (holders) conditions.push(`(${holders.join(' OR ') || 'false'})`);
  const text = containing?.text ?? '';
  const [page] = db.all<{ keys: string }>(
    `SELECT json_group_array(key) AS keys FROM (
       SELECT ${storedText(key)} AS key FROM ${tableName(table)} AS t WHERE ${allOf(conditions)}
       ORDER BY ${columnOf(key)} LIMIT ?3
     )`,
    fixedValues(where),
    JSON.stringify([after, fold(text), inAnyCase(text)]),
    limit,
  );
  return JSON.parse(page?.keys ?? '[]') as string[];
}
