import sql from 'mssql';
import { connectionConfig } from '../../../shared/database/sqlserver/connection-config.js';
import { describeFinding, readDatabaseSettings, settingsWarnings } from '../../../shared/settings.js';

/** What mssql hands to tedious, so that a value which gets lost between the two shows. Nothing connects. */
export function driverConfig(connectionString) {
  return new sql.ConnectionPool(connectionConfig({ connectionString, poolSize: 4 }))._config();
}

export function warningsOf(connectionString, environment = {}) {
  return settingsWarnings({ SQL_CONNECTION_STRING: connectionString, ...environment }).map(describeFinding);
}

export function start(connectionString, environment = {}) {
  return readDatabaseSettings({ SQL_CONNECTION_STRING: connectionString, ...environment });
}
