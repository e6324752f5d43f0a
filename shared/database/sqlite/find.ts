import { createHash } from 'node:crypto';
import type { Column } from '../../mapping/model.js';
import { fold } from '../../values/fold.js';
import type { Find, Found, KeyPage, Search, Selected, StoredText } from '../reading.js';
import {
  allOf,
  columnOf,
  comparable,
  equals,
  fixedConditions,
  fixedValues,
  storedText,
  tableName,
  toWanted,
} from './columns.js';
import type { Database } from './database.js';

/** What follows the select list, with its two parameters. The wanted values are `j`, and the rows found are `t`. */
export function searchClause({ table, where, by, wanted }: Search): { text: string; parameters: string[] } {
  const conditions = by.map((column, index) => equals(column, `j.value->>${index}`));
  const values =
    by.length === 0
      ? [[]]
      : wanted.map((row) => by.map((column, index) => toWanted(column, row[index] ?? null)));
  return {
    text: `FROM json_each(?2) AS j CROSS JOIN ${tableName(table)} AS t WHERE ${allOf([...conditions, ...fixedConditions(where)])}`,
    parameters: [fixedValues(where), JSON.stringify(values)],
  };
}

function selected({ column, as }: Selected): string {
  if (as === 'size') return `CAST(length(${columnOf(column)}) AS TEXT)`;
  return as === 'digest' ? columnOf(column) : storedText(column);
}

/** There are no twins here: each of SQLite's collations is one that we can apply ourselves. */
export function find(db: Database, finds: Find[]): Found[] {
  return finds.map((each) => {
    const { text, parameters } = searchClause(each);
    const order = (each.orderBy ?? []).map(
      ({ column, isDescending }) => `${columnOf(column)}${isDescending ? ' DESC' : ''}`,
    );
    const query = `SELECT ${['j.key', ...each.select.map(selected)].join(', ')} ${text}
      ${order.length > 0 ? `ORDER BY j.key, ${order.join(', ')}` : ''} LIMIT ${each.limit ?? -1}`;
    const rows = db.arrays(query, ...parameters);
    return {
      rows: Array.from(rows, ([position, ...cells]) => ({
        position: Number(position),
        cells: cells.map(toText),
      })),
      twins: [],
    };
  });
}

function toText(cell: unknown): StoredText {
  if (cell === null || typeof cell === 'string') return cell;
  return createHash('sha256')
    .update(Buffer.from(cell as ArrayBuffer))
    .digest('hex');
}

export function readBytes(db: Database, search: Search, column: Column): Buffer | undefined {
  const { text, parameters } = searchClause(search);
  const [row] = db.all<{ bytes: ArrayBuffer | null }>(
    `SELECT CAST(${columnOf(column)} AS BLOB) AS bytes ${text} LIMIT 1`,
    ...parameters,
  );
  return row?.bytes ? Buffer.from(row.bytes) : undefined;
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
