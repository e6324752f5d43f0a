import { z } from 'zod';
import { SettingsError } from '../../shared/settings.js';

export interface Target {
  /** Signs in as someone who may create tables and users. */
  connectionString: string;
  /** The app's identity, unless the app has a login of its own. */
  clientId?: string;
}

type Environment = Record<string, string | undefined>;

function read(environment: Environment, name: string, schema: z.ZodType<string>, what: string): string {
  const result = schema.safeParse(environment[name]);
  if (result.success) return result.data;
  throw new SettingsError(`${name} must be ${what}. "azd provision" sets it.`);
}

function asDeployer(environment: Environment): string {
  const host = read(environment, 'APP_SQL_HOST', z.hostname(), "the server's host name");
  const name = z.string().regex(/^[^"]+$/);
  const database = read(environment, 'APP_SQL_DATABASE', name, "the database's name, with no double quote");
  return `Server=tcp:${host},1433;Database="${database}";Encrypt=True;Authentication=Active Directory Default`;
}

/** Never reads SQL_CONNECTION_STRING, which in a developer's shell names another database. */
export function readTarget(environment: Environment): Target {
  const { OWNER_SQL_CONNECTION_STRING: owner, EXISTING_SQL_CONNECTION_STRING: existing } = environment;
  if (!existing) {
    return {
      connectionString: owner || asDeployer(environment),
      clientId: read(environment, 'APP_CLIENT_ID', z.guid(), "the client ID of the app's identity"),
    };
  }
  if (/(^|;)\s*Authentication\s*=[^;]*(Managed\s*Identity|MSI|Default)/i.test(existing)) {
    throw new SettingsError(
      "EXISTING_SQL_CONNECTION_STRING must have a login of its own. For the app's identity, empty it, " +
        'set EXISTING_SQL_SERVER and SQL_DATABASE_NAME, and run "azd up".',
    );
  }
  return { connectionString: owner || existing };
}
