import mssql from 'mssql';

/** A time that SQL Server, which rounds to 1/300 s, and Babelfish, which does not, both keep as it is. */
export const portableTime = '2026-01-02T03:04:05.123';

/**
 * On T-SQL a version hashes the server's own text of a product's dates. So it holds only on a server that
 * writes them as the one did that issued it. This is a sample of that text.
 */
export async function readDateText(database) {
  if (database.engine === 'sqlite') return null;
  const textOf = (time) => `CONVERT(varchar(30), CAST('${time}' AS datetime), 126)`;
  // On a connection of its own: after some queries of its catalog views, Babelfish gives NULL for these.
  const pool = await new mssql.ConnectionPool(database.config).connect();
  const { recordset } = await pool
    .query(`SELECT ${textOf(portableTime)} AS fractional, ${textOf('2026-01-02T00:00:00')} AS whole`)
    .finally(() => pool.close());
  return recordset[0];
}
