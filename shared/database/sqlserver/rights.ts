import type { Right } from '../schema.js';
import { quoteName } from './columns.js';
import type { Run } from './connection.js';
import { combine, parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/**
 * SQL Server hides a foreign key from a login that may not see its table. Babelfish has no VIEW DEFINITION, but
 * shows the key, so there it is enough that we see every table which refers to one that we see.
 */
const seesAllKeys = `CASE WHEN @@VERSION NOT LIKE 'Babelfish%'
  THEN HAS_PERMS_BY_NAME(QUOTENAME(DB_NAME()), 'DATABASE', 'VIEW DEFINITION')
  WHEN EXISTS (
    SELECT parent_object_id FROM sys.foreign_key_columns WHERE referenced_object_id IN (SELECT object_id FROM sys.tables)
    EXCEPT SELECT object_id FROM sys.tables
  ) THEN 0 ELSE 1 END`;

/** Babelfish misreads a closing character that is doubled, so the name gets the quotes that it does not hold. */
function securable(...parts: string[]): string {
  return parts.map((part) => (part.includes(']') ? quoteName(part) : `[${part}]`)).join('.');
}

function isHeld(name: string, { permission, table, columns }: Right): Statement {
  if (!table) return { text: seesAllKeys };
  const parts = [table.schema ?? 'dbo', table.name];
  const object = tsql`CAST(${parameter(name, securable(...parts))} AS nvarchar(600)), 'OBJECT', '${permission}'`;
  // Babelfish's SET IDENTITY_INSERT splits a name at these, whatever the login's rights.
  if (permission === 'ALTER' && parts.some((part) => /[\s.]/.test(part)))
    return tsql`CASE WHEN @@VERSION LIKE 'Babelfish%' THEN 0 ELSE HAS_PERMS_BY_NAME(${object}) END`;
  if (!columns) return tsql`HAS_PERMS_BY_NAME(${object})`;
  const each = columns.map((column, index) => {
    const text = parameter(`${name}column${index}`, securable(column));
    return tsql`HAS_PERMS_BY_NAME(${object}, CAST(${text} AS nvarchar(300)), 'COLUMN')`;
  });
  return combine(each, ' * ');
}

export async function lacking(run: Run, rights: Right[]): Promise<Right[]> {
  if (rights.length === 0) return [];
  const answers = await run<{ isHeld: number | null }[][]>(
    combine(rights.map((right, index) => tsql`SELECT ${isHeld(`right${index}`, right)} AS "isHeld";`)),
  );
  // Null means that the server could not tell. The statement itself then will.
  return rights.filter((right, index) => (answers[index]?.[0]?.isHeld ?? Number(Boolean(right.table))) === 0);
}
