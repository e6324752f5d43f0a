import type { LiveTables, TableName } from '../mapping/live-table.js';
import type { Column, Table } from '../mapping/model.js';

export interface LiveTrigger {
  table: TableName;
  name: string;
  isInsteadOf: boolean;
  /** Null when we may not read it. */
  definition: string | null;
}

/** The database as it is. */
export interface LiveSchema extends LiveTables {
  triggers: LiveTrigger[];
  /** SQL Server only. */
  compatibilityLevel?: number;
  /** The connection string names no database, and this one of the server's own is the login's default. */
  unnamedSystemDatabase?: string;
  pendingMigrations: string[];
  /** Our own tables that should be there and are not. */
  missingServiceTables: string[];
}

export interface IdentityColumn {
  table: Table;
  column: Column;
}

export interface Identity extends IdentityColumn {
  seed: bigint;
  increment: bigint;
  /** The last value handed out; null while the table is new or truncated. */
  last: bigint | null;
  lowest: bigint | null;
  highest: bigint | null;
  /** That of the column's type. */
  range: [min: bigint, max: bigint];
}

/** A permission on a table or on some of its columns. With no table, it is on the database. */
export interface Right {
  permission: 'SELECT' | 'DELETE' | 'ALTER' | 'VIEW DEFINITION';
  table?: TableName;
  columns?: string[];
}

/** None of these migrates by itself. */
export interface SchemaAccess {
  readTables(): Promise<LiveTables>;
  describe(): Promise<LiveSchema>;
  /** Those of the rights that the login does not have. */
  lacking(rights: Right[]): Promise<Right[]>;
  /** Applies the missing migrations and returns their names. */
  migrate(): Promise<string[]>;
  /** Leaves out a column that has no counter of its own. */
  readIdentities(columns: IdentityColumn[]): Promise<Identity[]>;
  setNextIdentity(identity: Identity, next: bigint): Promise<void>;
}

export function toBigInt(digits: string | null): bigint | null {
  return digits === null ? null : BigInt(digits);
}
