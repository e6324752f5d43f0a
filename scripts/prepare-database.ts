// Runs before each deployment: migrates the database, and gives the app's identity its user and the mapping's grants.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { connectionConfig } from '../shared/database/sqlserver/connection-config.js';
import { Connection } from '../shared/database/sqlserver/connection.js';
import { packageRoot } from '../shared/package-root.js';
import { messageOf } from '../shared/problem.js';
import { ensureUser, grantsTo } from './database/app-user.js';
import { permissionsFor, undoPermissionsFor } from './database/permissions.js';
import { remedyFor } from './database/remedy.js';
import { readTarget } from './database/target.js';
import type { Target } from './database/target.js';
import { readDeployedMapping } from './deployed-mapping.js';

/** The command reads CATALOG_MAPPING too, and with it makes only the service's own schema. */
function migrate(connectionString: string): void {
  const { status, stderr, error } = spawnSync(
    process.execPath,
    [join(packageRoot, 'dist/cli/main.js'), 'migrate'],
    {
      env: { ...process.env, SQL_CONNECTION_STRING: connectionString },
      stdio: ['ignore', 'inherit', 'pipe'],
      encoding: 'utf8',
    },
  );
  if (status !== 0) throw error ?? new Error(stderr.trim());
  process.stderr.write(stderr);
}

async function admit(clientId: string, permissions: string[], connectionString: string): Promise<void> {
  const connection = new Connection(connectionConfig({ engine: 'sqlserver', connectionString, poolSize: 1 }));
  try {
    const user = await ensureUser(connection.run, clientId);
    await connection.run({ text: grantsTo(user, permissions) });
    console.log(`The user ${user} has the app's grants.`);
  } finally {
    await connection.close();
  }
}

async function prepare({ connectionString, clientId }: Target): Promise<void> {
  const file = readDeployedMapping(process.env)?.file;
  const permissions = await permissionsFor(file, connectionString);
  // The grants name tables, so those come first.
  migrate(connectionString);
  if (!clientId) return;
  permissions.push(...(await undoPermissionsFor(file, connectionString)));
  await admit(clientId, permissions, connectionString);
}

// Under azd, sign in as whoever it made the server's admin, and not as another account that "az" may hold.
if (process.env.AZURE_ENV_NAME) process.env.AZURE_TOKEN_CREDENTIALS ??= 'AzureDeveloperCliCredential';

try {
  if (process.env.SKIP_DATABASE_SETUP === 'true') console.log('Left the database as it is.');
  else await prepare(readTarget(process.env));
} catch (error) {
  const message = messageOf(error);
  console.error([`The database was not prepared: ${message}`, remedyFor(message)].filter(Boolean).join('\n'));
  process.exitCode = 1;
}
