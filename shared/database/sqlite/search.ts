import type { Column } from '../../mapping/model.js';
import type { Search } from '../reading.js';
import {
  allOf,
  columnOf,
  equals,
  fixedConditions,
  fixedValues,
  sidesOf,
  tableName,
  toWanted,
} from './columns.js';

export interface Query {
  text: string;
  parameters: string[];
}

/** A unique index on `lower(Name)` keeps a second row out as well, but cannot be searched by NOCASE. */
function hasIndex({ by, isUnique }: Search): boolean {
  return (
    Boolean(isUnique) &&
    by.every(({ collation, valueType }) => collation !== 'NOCASE' && valueType.kind !== 'date')
  );
}

function isAmongWanted(column: Column, cell: string): string {
  const [stored, wanted] = sidesOf(column, cell);
  if (column.valueType.kind !== 'guid') return `${stored} IN (SELECT ${wanted} FROM j)`;
  return `${columnOf(column)} IN (SELECT ${cell} FROM j UNION SELECT lower(${cell}) FROM j UNION SELECT upper(${cell}) FROM j)`;
}

/** Gives the position of the wanted values as `n`, and each expression over the found row `t` as `c0`, `c1`, … */
export function searchQuery(search: Search, expressions: string[]): Query {
  const { table, where, by, wanted } = search;
  const values =
    by.length === 0
      ? [[]]
      : wanted.map((row) => by.map((column, index) => toWanted(column, row[index] ?? null)));
  const parameters = [fixedValues(where), JSON.stringify(values)];
  const cells = expressions.map((expression, index) => `${expression} AS c${index}`);

  if (by.length === 0 || hasIndex(search)) {
    const conditions = [
      ...by.map((column, index) => equals(column, `j.value->>${index}`)),
      ...fixedConditions(where),
    ];
    const text = `SELECT ${['j.key AS n', ...cells].join(', ')}
      FROM json_each(?2) AS j CROSS JOIN ${tableName(table)} AS t WHERE ${allOf(conditions)}`;
    return { text, parameters };
  }

  // With no index, a join would read the whole table for every value. IN reads it once.
  const sides = by.map((column, index) => sidesOf(column, `j.v${index}`));
  const conditions = [
    ...by.map((column, index) => isAmongWanted(column, `j.v${index}`)),
    ...fixedConditions(where),
  ];
  const text = `WITH
      j AS MATERIALIZED (SELECT key AS n, ${by.map((_column, index) => `value->>${index} AS v${index}`).join(', ')} FROM json_each(?2)),
      f AS MATERIALIZED (
        SELECT ${[...sides.map(([stored], index) => `${stored} AS k${index}`), ...cells].join(', ')}
        FROM main.${tableName(table)} AS t WHERE ${allOf(conditions)}
      )
    SELECT ${['j.n', ...expressions.map((_expression, index) => `f.c${index}`)].join(', ')}
    FROM j CROSS JOIN f WHERE ${allOf(sides.map(([, value], index) => `f.k${index} = ${value}`))}`;
  return { text, parameters };
}
