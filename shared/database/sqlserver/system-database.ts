import type { Run } from './connection.js';

const systemDatabases = ['master', 'model', 'msdb', 'tempdb'];

/** The system database that we are in, if it is only the login's default and the connection string names none. */
export async function findUnnamedSystemDatabase(
  run: Run,
  named: string | undefined,
): Promise<string | undefined> {
  if (named !== undefined) return undefined;
  const [[current]] = await run<[{ name: string }[]]>({ text: 'SELECT DB_NAME() AS "name";' });
  return systemDatabases.find((name) => name === current?.name.toLowerCase());
}
