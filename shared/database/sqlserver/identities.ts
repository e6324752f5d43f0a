import type { Identity } from '../catalog.js';
import { identityColumns, identityTables } from '../tables.js';
import type { IdentityTable } from '../tables.js';
import type { Run } from './connection.js';
import { setupError } from './errors.js';
import { inTransaction } from './statements.js';

const ranges: Record<string, Identity['range']> = {
  tinyint: [0, 255],
  smallint: [-32_768, 32_767],
  int: [-2_147_483_648, 2_147_483_647],
};

interface IdentityRecord {
  table: IdentityTable;
  type: string;
  // The driver reads bigint as text.
  seed: string;
  increment: string;
  last: string | null;
  lowest: number | null;
  highest: number | null;
}

/** The column is read before the counter, so that an insert between the two cannot look like a counter behind. */
export async function readIdentities(run: Run): Promise<Identity[]> {
  const statements = identityTables.map(
    (table) => `SELECT @lowest = MIN(${identityColumns[table]}), @highest = MAX(${identityColumns[table]})
      FROM Production.${table};
      SELECT '${table}' AS "table", TYPE_NAME(system_type_id) AS "type", CAST(IDENT_SEED('Production.${table}') AS bigint) AS "seed",
        CAST(IDENT_INCR('Production.${table}') AS bigint) AS "increment", CAST(last_value AS bigint) AS "last",
        @lowest AS "lowest", @highest AS "highest"
      FROM sys.identity_columns WHERE object_id = OBJECT_ID('Production.${table}');`,
  );
  const sets = await run<IdentityRecord[][]>({
    text: `DECLARE @lowest int, @highest int;\n${statements.join('\n')}`,
  });
  return sets.flat().map(({ table, type, seed, increment, last, lowest, highest }) => ({
    table,
    seed: Number(seed),
    increment: Number(increment),
    last: last === null ? null : Number(last),
    lowest,
    highest,
    range: ranges[type] ?? [Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER],
  }));
}

/** After RESEED to n, a table that is new or truncated gives n next, and any other gives n plus the increment. */
export async function setNextIdentity(run: Run, { table, increment }: Identity, next: number): Promise<void> {
  const isUnused = await hasUnusedIdentity(run, table);
  // The lock keeps inserts out from the check to the reseed. For an unused table, any row at all is news.
  const collides = isUnused ? '' : `WHERE ${identityColumns[table]} ${increment > 0 ? '>=' : '<='} @next`;
  await run({
    text: inTransaction(`IF EXISTS (SELECT 1 FROM Production.${table} WITH (TABLOCKX, HOLDLOCK) ${collides})
        THROW ${setupError}, 'A row was inserted meanwhile. Nothing was changed; run the command again.', 1;
      DBCC CHECKIDENT ('Production.${table}', RESEED, ${isUnused ? next : next - increment}) WITH NO_INFOMSGS;`),
    parameters: { next },
  });
}

/** DBCC is asked because its own view decides what RESEED does. It prints the counter first, as 'NULL' if unused. */
async function hasUnusedIdentity(run: Run, table: IdentityTable): Promise<boolean> {
  let printed = '';
  const [[counter]] = await run<[{ isUnused: number }[]]>({
    text: `DBCC CHECKIDENT ('Production.${table}', NORESEED);
      SELECT CASE WHEN last_value IS NULL THEN 1 ELSE 0 END AS "isUnused"
      FROM sys.identity_columns WHERE object_id = OBJECT_ID('Production.${table}');`,
    onMessage: (message) => (printed += message),
  });
  return counter?.isUnused === 1 || /^[^']*'NULL'/.test(printed);
}
