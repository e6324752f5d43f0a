import type { Draw, Insert } from '../changes.js';
import { columnOf, quoteName, tableName } from './columns.js';
import { jsonValues } from './json-rows.js';
import { readNewKeys } from './new-keys.js';
import { RowSource } from './row-source.js';
import { combine, tsql } from './statements.js';
import type { Statement } from './statements.js';

export const numbersByTicket = 'TABLE (Ticket int PRIMARY KEY, Id bigint NOT NULL)';

/** The rows bring their own identities, which takes IDENTITY_INSERT. */
export function givesIdentities({ columns }: Insert): boolean {
  return columns.some(({ identity }) => identity);
}

export function identityInsert({ table }: Insert, state: 'ON' | 'OFF'): Statement {
  return { text: `SET IDENTITY_INSERT ${tableName(table)} ${state};` };
}

/** Adds the rows, and their keys to `@Keys`. */
export function insertRows(name: string, insert: Insert): Statement {
  const { table, columns, rows, tickets, draws, key } = insert;
  if (columns.length + draws.length === 0) return insertDefaults(name, insert);
  const source = new RowSource(name, rows.length);
  let ticketCell: string | undefined;
  const ticket = (): string => (ticketCell ??= source.add('int', tickets));
  const variableOf = ({ column }: Draw, index: number): string =>
    column === key ? '@Keys' : `@${name}drawn${index}`;
  const expressions = [
    ...columns.map((column, index) =>
      source.cellsOf(
        column,
        rows.map((cells) => cells[index]),
      ),
    ),
    ...draws.map((draw, index) => source.joinNumbers(variableOf(draw, index), ticket())),
  ];
  const names = [...columns, ...draws.map(({ column }) => column)].map((column) => quoteName(column.name));

  const identities = key?.identity && readNewKeys(name, insert, key);
  const order = orderOf(insert, source, ticket, expressions);
  return combine([
    ...draws.map((draw, index) => drawNumbers(`${name}draw${index}`, insert, draw, variableOf(draw, index))),
    source.declarations,
    identities && identities.before,
    givesIdentities(insert) && identityInsert(insert, 'ON'),
    tsql`INSERT INTO ${tableName(table)} (${names.join(', ')}) ${identities ? identities.output : ''}
      SELECT ${expressions.join(', ')} FROM ${source.from} ${order ? `ORDER BY ${order}` : ''};`,
    givesIdentities(insert) && identityInsert(insert, 'OFF'),
    identities && identities.after,
  ]);
}

/** A sort copies every row, images too, so there is one only where something rests on the order. */
function orderOf(
  { columns, key, tag, isOrderFree }: Insert,
  source: RowSource,
  ticket: () => string,
  expressions: string[],
): string | undefined {
  if (key?.identity && !tag) return ticket();
  if (!isOrderFree) return source.isJoined || !tag ? ticket() : undefined;
  // Two transactions that add the same names in one order wait for each other, and do not deadlock.
  const isLight = tag && !columns.some(({ valueType }) => valueType.kind === 'binary');
  return isLight ? expressions[columns.indexOf(tag)] : undefined;
}

function drawNumbers(
  name: string,
  { table, tickets }: Insert,
  { column, sequence }: Draw,
  variable: string,
): Statement {
  const highest = `(SELECT ISNULL(MAX(${columnOf(column)}), 0) FROM ${tableName(table)} AS t)`;
  const number = sequence
    ? `NEXT VALUE FOR ${tableName(sequence)}`
    : `${highest} + ROW_NUMBER() OVER (ORDER BY j.Ticket)`;
  return tsql`${variable === '@Keys' ? '' : `DECLARE ${variable} ${numbersByTicket};`}
    INSERT INTO ${variable} (Ticket, Id) SELECT j.Ticket, ${number} FROM ${jsonValues(name, 'Ticket', 'int', tickets)} AS j;`;
}

/** Rows with nothing but defaults cannot be selected from anywhere, so each takes a statement. */
function insertDefaults(name: string, { table, tickets, key }: Insert): Statement {
  if (!key) return { text: `INSERT INTO ${tableName(table)} DEFAULT VALUES;\n`.repeat(tickets.length) };
  const made = `@${name}made`;
  const each = (ticket: number): string => `
    INSERT INTO ${tableName(table)} OUTPUT inserted.${quoteName(key.name)} INTO @${name}made (Id) DEFAULT VALUES;
    INSERT INTO @Keys (Ticket, Id) SELECT ${ticket}, Id FROM ${made};
    DELETE FROM ${made};`;
  return { text: `DECLARE ${made} TABLE (Id bigint PRIMARY KEY);${tickets.map(each).join('')}` };
}
