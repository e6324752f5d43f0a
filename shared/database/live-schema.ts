export interface LiveColumn {
  table: string;
  name: string;
  /** As it would be declared, such as `nvarchar(50)`. */
  type: string;
  isNullable: boolean;
  /** The database gives it a value by itself: a default, an identity, a computed column. */
  isFilled: boolean;
  isIdentity: boolean;
  collation?: string | null;
}

export interface LiveTrigger {
  table: string;
  name: string;
  isInsteadOf: boolean;
  /** Null when we may not read it. */
  definition: string | null;
}

/** The `Production` tables as they are. */
export interface LiveSchema {
  columns: LiveColumn[];
  uniqueIndexes: { table: string; columns: string[] }[];
  triggers: LiveTrigger[];
  /** SQL Server only. */
  compatibilityLevel?: number;
  /** The connection string names no database, and this one of the server's own is the login's default. */
  unnamedSystemDatabase?: string;
  pendingMigrations: string[];
  /** Our own tables that should be there and are not. */
  missingServiceTables: string[];
}

export const serviceTables = ['Receipt', 'Import', 'PhotoHash', 'WriteOrder'];
