import type { Run } from '../../shared/database/sqlserver/connection.js';

function quoteName(name: string): string {
  return `[${name.replaceAll(']', ']]')}]`;
}

export function grantsTo(user: string, permissions: string[]): string {
  return permissions.map((permission) => `GRANT ${permission} TO ${quoteName(user)};`).join('\n');
}

/** An identity's SID is its client ID as a uniqueidentifier's bytes, whose first three groups are reversed. */
export function sidOf(clientId: string): Buffer {
  const groups = clientId.split('-').map((group) => Buffer.from(group, 'hex'));
  return Buffer.concat(groups.map((bytes, index) => (index < 3 ? bytes.reverse() : bytes)));
}

/** Gives the name of the identity's user, which it creates unless there is one under any name. */
export async function ensureUser(run: Run, clientId: string): Promise<string> {
  const sid = sidOf(clientId);
  const [[existing]] = await run<[{ name: string }[]]>({
    text: 'SELECT name FROM sys.database_principals WHERE sid = @sid;',
    parameters: { sid },
  });
  if (existing) return existing.name;

  // The ID is in the name, so that an identity which was deleted and made again does not meet its old user.
  const name = `catalog-ingest-${clientId}`;
  // FROM EXTERNAL PROVIDER would need the right to read the directory.
  await run({ text: `CREATE USER ${quoteName(name)} WITH SID = 0x${sid.toString('hex')}, TYPE = E;` });
  return name;
}
