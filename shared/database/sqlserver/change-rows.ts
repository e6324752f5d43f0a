import type { Column } from '../../mapping/model.js';
import type { Delete, Keep, Target, Targets, Update } from '../changes.js';
import type { StoredText } from '../reading.js';
import { columnOf, equals, fixedConditions, keptForm, quoteName, readable, tableName } from './columns.js';
import { RowSource } from './row-source.js';
import { allOf, combine, expectRows, parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** Where only some rows need something, each says whether it does. */
function flagFor(source: RowSource, cells: unknown[]): string | undefined {
  if (!cells.includes(undefined)) return undefined;
  return source.add(
    'int',
    cells.map((cell) => Number(cell !== undefined)),
  );
}

function guard(source: RowSource, column: Column, texts: (StoredText | undefined)[]): Statement {
  const { expression, type } = readable(column);
  const was = source.add(
    type,
    texts.map((text) => text ?? null),
  );
  const flag = flagFor(source, texts);
  const cases = [
    type.includes('char')
      ? `CAST(${expression} AS ${type}) = ${was} COLLATE Latin1_General_BIN2`
      : `${expression} = ${was}`,
    ...(texts.includes(null) ? [`${columnOf(column)} IS NULL AND ${was} IS NULL`] : []),
    ...(flag ? [`${flag} = 0`] : []),
  ];
  // As a plain equality it could become part of a hash join's key, and be worked out for every row of the table.
  return { text: `CASE WHEN ${cases.join(' OR ')} THEN 1 ELSE 0 END = 1` };
}

function isTarget(
  name: string,
  source: RowSource,
  { where, by, guards }: Targets,
  rows: Target[],
): Statement {
  return allOf([
    ...by.map((column, index) => ({
      text: equals(
        column,
        source.cellsOf(
          column,
          rows.map(({ key }) => key[index]),
        ),
      ),
    })),
    ...guards.map((column, index) =>
      guard(
        source,
        column,
        rows.map(({ was }) => was[index]),
      ),
    ),
    ...fixedConditions(name, where),
  ]);
}

export function updateRows(name: string, update: Update): Statement {
  const { table, set, rows } = update;
  const source = new RowSource(name, rows.length);
  const condition = isTarget(name, source, update, rows);
  const assignments = set.map((column, index) => {
    const cells = rows.map(({ now }) => now[index]);
    const [value, flag] = [source.cellsOf(column, cells), flagFor(source, cells)];
    return `${quoteName(column.name)} = ${flag ? `CASE WHEN ${flag} = 1 THEN ${value} ELSE ${columnOf(column)} END` : value}`;
  });

  if (set.length === 0) {
    const found = tsql`(SELECT COUNT(*) FROM ${source.from} JOIN ${tableName(table)} AS t WITH (UPDLOCK) ON ${condition})`;
    return combine([source.declarations, expectRows(`${name}count`, rows.length, found)]);
  }
  return combine([
    source.declarations,
    tsql`UPDATE t SET ${assignments.join(', ')} FROM ${source.from} JOIN ${tableName(table)} AS t ON ${condition};`,
    expectRows(`${name}count`, rows.length),
  ]);
}

export function deleteRows(name: string, removal: Delete): Statement {
  const { table, rows, mayFindAny } = removal;
  const source = new RowSource(name, rows.length);
  const condition = isTarget(name, source, removal, rows);
  return combine([
    source.declarations,
    tsql`DELETE t FROM ${source.from} JOIN ${tableName(table)} AS t ON ${condition};`,
    !mayFindAny && expectRows(`${name}count`, rows.length),
  ]);
}

export function keepValues(name: string, keep: Keep): Statement {
  const { table, column, uploadId, chunk, rows, sizedBy } = keep;
  const source = new RowSource(name, rows.length);
  const condition = isTarget(name, source, keep, rows);
  const first = source.add(
    'int',
    rows.map((row) => row.first),
  );
  const count = rows.reduce((sum, row) => sum + row.count, 0);
  const order = [...sizedBy.map((each) => `DATALENGTH(${columnOf(each)})`), first].join(', ');
  // Ranking sorts the rows with their images, so it is left out where each target is one row.
  const number =
    count === rows.length
      ? first
      : `${first} - 1 + ROW_NUMBER() OVER (PARTITION BY ${first} ORDER BY ${order})`;
  return combine([
    source.declarations,
    tsql`INSERT INTO ingest.KeptValue (UploadId, Chunk, Number, Content)
      SELECT CAST(${parameter(`${name}upload`, uploadId)} AS varchar(32)), ${parameter(`${name}chunk`, chunk)}, ${number}, ${keptForm(column)}
      FROM ${source.from} JOIN ${tableName(table)} AS t ON ${condition};`,
    expectRows(`${name}count`, count),
  ]);
}
