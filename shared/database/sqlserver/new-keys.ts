// OUTPUT … INTO is not disturbed by triggers, and its order means nothing. So each identity must find its row.
import type { Column } from '../../mapping/model.js';
import type { Value } from '../../values/value-type.js';
import type { Insert } from '../changes.js';
import { columnOf, quoteName, tableName, toWire } from './columns.js';
import { setupError } from './errors.js';
import { jsonRows } from './json-rows.js';
import { parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** What stands before, in and after an insert, so that `@Keys` gets its identities by ticket. */
interface KeyReading {
  before: Statement;
  output: string;
  after: Statement;
}

export function readNewKeys(name: string, insert: Insert, key: Column): KeyReading {
  return insert.rows.length === 1 ? readOneKey(name, insert, key) : readKeysByTag(name, insert, key);
}

function readOneKey(name: string, insert: Insert, key: Column): KeyReading {
  const ticket = `@${name}ticket`;
  return {
    before: tsql`DECLARE ${ticket} int = ${parameter(`${name}row`, insert.tickets[0] ?? 0)};`,
    output: `OUTPUT ${ticket}, inserted.${quoteName(key.name)} INTO @Keys (Ticket, Id)`,
    after: { text: expectStored(insert, key, `SELECT Id FROM @Keys WHERE Ticket = ${ticket}`) },
  };
}

function readKeysByTag(name: string, insert: Insert, key: Column): KeyReading {
  const { rows, tag } = insert;
  const made = `@${name}made`;
  const id = `inserted.${quoteName(key.name)}`;
  return {
    before: {
      text: `DECLARE ${made} TABLE (Id bigint PRIMARY KEY${tag ? `, Tag ${tagTypeOf(tag)}${exactly(tag)}` : ''});`,
    },
    output: tag
      ? `OUTPUT inserted.${quoteName(tag.name)}, ${id} INTO @${name}made (Tag, Id)`
      : `OUTPUT ${id} INTO @${name}made (Id)`,
    after: tsql`INSERT INTO @Keys (Ticket, Id) ${selectPairs(name, insert, key)};
      IF @@ROWCOUNT <> ${parameter(`${name}count`, rows.length)}
        THROW ${setupError}, 'Some new rows came back without their identities.', 1;
      ${expectStored(insert, key, `SELECT TOP (1) Id FROM ${made}`)}`,
  };
}

function tagTypeOf(tag: Column | undefined): string {
  const kind = tag?.valueType.kind;
  if (kind === 'guid') return 'uniqueidentifier';
  return kind === 'text' ? 'nvarchar(450)' : 'bigint';
}

function exactly(tag: Column | undefined): string {
  return tag?.valueType.kind === 'text' ? ' COLLATE Latin1_General_BIN2' : '';
}

/** The first four bytes of a GUID as the server stores them, which is the reverse of how they are written. */
function leadingNumber(guid: Value): number {
  return Buffer.from(String(guid).slice(0, 8), 'hex').readInt32LE();
}

/** By a unique column or, with none, by rank: SQL Server gives identities out in the order of the insert's ORDER BY. */
function selectPairs(name: string, { columns, rows, tickets, tag }: Insert, key: Column): Statement {
  const made = `@${name}made`;
  const at = tag ? columns.indexOf(tag) : -1;
  const tags = rows.map((cells, row) => (tag ? toWire(tag, cells[at] as Value) : row + 1));
  // The GUID that a product is given begins with its ticket, which saves sending and joining the pairs.
  if (tag?.valueType.kind === 'guid' && tags.every((guid, row) => leadingNumber(guid) === tickets[row]))
    return tsql`SELECT CAST(SUBSTRING(CAST(m.Tag AS binary(16)), 1, 4) AS int), m.Id FROM ${made} AS m`;

  const rank = `ROW_NUMBER() OVER (ORDER BY Id ${key.identity === 'descending' ? 'DESC' : 'ASC'})`;
  // Nor are pairs needed where the tickets have no gaps.
  const [first = 0] = tickets;
  if (!tag && tickets.every((ticket, row) => ticket === first + row))
    return tsql`SELECT ${parameter(`${name}first`, first)} - 1 + ${rank}, Id FROM ${made}`;

  const pairs = tickets.map((ticket, row) => [ticket, tags[row]]);
  const tagged = tag ? made : `(SELECT Id, ${rank} AS Tag FROM ${made})`;
  // With no index on the tag, which would cost more than the join, only the hint rules out nested scans.
  return tsql`SELECT j.Ticket, m.Id FROM ${jsonRows(`${name}tags`, { Ticket: 'int', Tag: tagTypeOf(tag) }, pairs)} AS j
    JOIN ${tagged} AS m ON m.Tag = j.Tag${exactly(tag)} OPTION (HASH JOIN)`;
}

/** Under an INSTEAD OF trigger, OUTPUT gives identities that were never stored. */
function expectStored({ table }: Insert, key: Column, identity: string): string {
  return `IF NOT EXISTS (SELECT 1 FROM ${tableName(table)} AS t WHERE ${columnOf(key)} = (${identity}))
    THROW ${setupError}, 'A trigger kept the new rows out of their table.', 1;`;
}
