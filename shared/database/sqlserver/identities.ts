import { sqlServerType } from '../../values/sql-types.js';
import { toBigInt } from '../schema.js';
import type { Identity, IdentityColumn } from '../schema.js';
import { columnOf, tableName } from './columns.js';
import type { Run } from './connection.js';
import { setupError } from './errors.js';
import { inTransaction } from './statements.js';

/** The driver reads bigint as text. */
interface IdentityRecord extends Record<'last' | 'lowest' | 'highest', string | null> {
  type: string;
  seed: string;
  increment: string;
}

/** The table's name as the text that DBCC and the IDENT functions take. */
function nameLiteral({ table: { schema = 'dbo', name } }: IdentityColumn): string {
  const parts = [schema, name].map((part) => (/^\w+$/.test(part) ? part : `[${part.replaceAll(']', ']]')}]`));
  return `'${parts.join('.').replaceAll("'", "''")}'`.replace(/^(?=.*[^ -~])/, 'N');
}

function counterQuery(name: string): string {
  return `SELECT TYPE_NAME(system_type_id) AS "type", CAST(IDENT_SEED(${name}) AS bigint) AS "seed",
      CAST(IDENT_INCR(${name}) AS bigint) AS "increment", CAST(last_value AS bigint) AS "last",
      @lowest AS "lowest", @highest AS "highest"
    FROM sys.identity_columns WHERE object_id = OBJECT_ID(${name});`;
}

/**
 * Babelfish's sys.identity_columns mixes up tables whose identity columns have the same name.
 * Like that view, this leaves out a counter that the login may not read.
 */
function babelfishCounterQuery(name: string): string {
  return `SELECT '' AS "type", s.seqstart AS "seed", s.seqincrement AS "increment",
      sys.babelfish_get_sequence_value(CAST(CAST(s.seqrelid AS regclass) AS text)) AS "last",
      @lowest AS "lowest", @highest AS "highest"
    FROM pg_catalog.pg_sequence AS s JOIN pg_catalog.pg_depend AS d ON d.objid = s.seqrelid AND d.deptype = 'i'
    WHERE CAST(d.refobjid AS int) = OBJECT_ID(${name})
      AND CAST(pg_catalog.has_sequence_privilege(s.seqrelid, 'SELECT') AS int) = 1;`;
}

/** The column is read before the counter, so that an insert between the two cannot look like a counter behind. */
export async function readIdentities(run: Run, columns: IdentityColumn[]): Promise<Identity[]> {
  if (columns.length === 0) return [];
  const [[server]] = await run<[{ version: string }[]]>({ text: 'SELECT @@VERSION AS "version";' });
  const queryFor = server?.version.startsWith('Babelfish') ? babelfishCounterQuery : counterQuery;
  const statements = columns.map((each) => {
    const column = columnOf(each.column);
    return `SELECT @lowest = MIN(${column}), @highest = MAX(${column}) FROM ${tableName(each.table)} AS t;
      ${queryFor(nameLiteral(each))}`;
  });
  const sets = await run<IdentityRecord[][]>({
    text: `DECLARE @lowest bigint, @highest bigint;\n${statements.join('\n')}`,
  });
  return columns.flatMap((each, index) =>
    (sets[index] ?? []).map(({ type, seed, increment, last, lowest, highest }): Identity => ({
      ...each,
      seed: BigInt(seed),
      increment: BigInt(increment),
      last: toBigInt(last),
      lowest: toBigInt(lowest),
      highest: toBigInt(highest),
      range: sqlServerType({ type })?.range ?? each.column.valueType.range ?? [-(2n ** 63n), 2n ** 63n - 1n],
    })),
  );
}

/** After RESEED to n, a table that is new or truncated gives n next, and any other gives n plus the increment. */
export async function setNextIdentity(run: Run, identity: Identity, next: bigint): Promise<void> {
  const { table, column, increment } = identity;
  const isUnused = await hasUnusedIdentity(run, nameLiteral(identity));
  // The lock keeps inserts out from the check to the reseed. For an unused table, any row at all is news.
  const collides = isUnused ? '' : `WHERE ${columnOf(column)} ${increment > 0 ? '>=' : '<='} ${next}`;
  await run({
    text: inTransaction(`IF EXISTS (SELECT 1 FROM ${tableName(table)} AS t WITH (TABLOCKX, HOLDLOCK) ${collides})
        THROW ${setupError}, 'A row was inserted meanwhile. Nothing was changed; run the command again.', 1;
      DBCC CHECKIDENT (${nameLiteral(identity)}, RESEED, ${isUnused ? next : next - increment}) WITH NO_INFOMSGS;`),
  });
}

/** DBCC is asked because its own view decides what RESEED does. It prints the counter first, as 'NULL' if unused. */
async function hasUnusedIdentity(run: Run, name: string): Promise<boolean> {
  let printed = '';
  const [[counter]] = await run<[{ isUnused: number }[]]>({
    text: `DBCC CHECKIDENT (${name}, NORESEED);
      SELECT CASE WHEN last_value IS NULL THEN 1 ELSE 0 END AS "isUnused"
      FROM sys.identity_columns WHERE object_id = OBJECT_ID(${name});`,
    onMessage: (message) => (printed += message),
  });
  return counter?.isUnused === 1 || /^[^']*'NULL'/.test(printed);
}
