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
      SELECT '${table}' AS "table", TYPE_NAME(system_type_id) AS "type", CAST(seed_value AS bigint) AS "seed",
        CAST(increment_value AS bigint) AS "increment", CAST(last_value AS bigint) AS "last",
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

/**
 * After RESEED to n, a table that is new or truncated gives n next, and any other gives n plus the increment.
 * Which it is, and that nothing collides, is read under a table lock so that no insert comes between.
 */
export async function setNextIdentity(run: Run, { table, increment }: Identity, next: number): Promise<void> {
  const reseed = (value: number): string =>
    `DBCC CHECKIDENT ('Production.${table}', RESEED, ${Math.trunc(value)}) WITH NO_INFOMSGS;`;
  await run({
    text: inTransaction(`IF EXISTS (
        SELECT 1 FROM Production.${table} WITH (TABLOCKX, HOLDLOCK)
        WHERE ${identityColumns[table]} ${increment > 0 ? '>=' : '<='} @next
      ) THROW ${setupError}, 'A row was inserted meanwhile, and the value would now collide.', 1;
      IF EXISTS (
        SELECT 1 FROM sys.identity_columns WHERE object_id = OBJECT_ID('Production.${table}') AND last_value IS NULL
      ) ${reseed(next)}
      ELSE ${reseed(next - increment)}`),
    parameters: { next },
  });
}
