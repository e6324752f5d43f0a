import type { Run } from './connection.js';

export interface TableRecord {
  tableId: number;
  schema: string;
  name: string;
  increment: number | null;
}

export interface ColumnRecord {
  tableId: number;
  columnId: number;
  name: string;
  type: string;
  bytes: number;
  precision: number;
  scale: number;
  isNullable: boolean;
  isIdentity: boolean;
  isComputed: boolean;
  generatedAlwaysType: number;
  defaultId: number;
  collation: string | null;
  codePage: number | null;
}

/** `definition` is null for a login without VIEW DEFINITION. */
export interface DefaultRecord {
  tableId: number;
  columnId: number;
  definition: string | null;
}

export interface IndexRecord {
  tableId: number;
  indexId: number;
  name: string;
  isPrimaryKey: boolean;
  isDisabled: boolean;
  ignoresDuplicates: boolean;
  hasFilter: boolean;
}

export interface IndexColumnRecord {
  tableId: number;
  indexId: number;
  columnId: number;
  position: number;
}

export interface ReferenceRecord {
  tableId: number;
  constraintId: number;
  position: number;
  columnId: number;
  targetId: number;
  targetColumnId: number;
}

export interface SequenceRecord {
  schema: string;
  name: string;
}

export interface TableRecords {
  tables: TableRecord[];
  columns: ColumnRecord[];
  defaults: DefaultRecord[];
  indexes: IndexRecord[];
  indexColumns: IndexColumnRecord[];
  references: ReferenceRecord[];
  sequences: SequenceRecord[];
  isBabelfish: boolean;
}

/**
 * The catalog views are read one by one and joined by the caller, since Babelfish takes seconds to join them.
 * It sends a name in a single-byte code page unless that is cast.
 * The system type sees through an alias type. CLR types such as geography share one, which has no name.
 */
const text = `SELECT t.object_id AS "tableId", CAST(s.name AS nvarchar(128)) AS "schema",
    CAST(t.name AS nvarchar(128)) AS "name",
    CAST(SIGN(IDENT_INCR(QUOTENAME(s.name) + N'.' + QUOTENAME(t.name))) AS int) AS "increment"
  FROM sys.tables AS t JOIN sys.schemas AS s ON s.schema_id = t.schema_id
  WHERE t.is_ms_shipped = 0;

  SELECT object_id AS "tableId", column_id AS "columnId", CAST(name AS nvarchar(128)) AS "name",
    COALESCE(TYPE_NAME(system_type_id), TYPE_NAME(user_type_id), N'unknown') AS "type",
    max_length AS "bytes", precision AS "precision", scale AS "scale", is_nullable AS "isNullable",
    is_identity AS "isIdentity", is_computed AS "isComputed", generated_always_type AS "generatedAlwaysType",
    default_object_id AS "defaultId", collation_name AS "collation",
    CAST(COLLATIONPROPERTY(collation_name, 'CodePage') AS int) AS "codePage"
  FROM sys.columns;

  SELECT parent_object_id AS "tableId", parent_column_id AS "columnId", definition AS "definition"
  FROM sys.default_constraints;

  SELECT object_id AS "tableId", index_id AS "indexId", CAST(name AS nvarchar(128)) AS "name",
    is_primary_key AS "isPrimaryKey", is_disabled AS "isDisabled",
    ignore_dup_key AS "ignoresDuplicates", has_filter AS "hasFilter"
  FROM sys.indexes WHERE is_unique = 1 AND is_hypothetical = 0;

  SELECT object_id AS "tableId", index_id AS "indexId", column_id AS "columnId", key_ordinal AS "position"
  FROM sys.index_columns WHERE key_ordinal > 0;

  SELECT parent_object_id AS "tableId", constraint_object_id AS "constraintId",
    constraint_column_id AS "position", parent_column_id AS "columnId",
    referenced_object_id AS "targetId", referenced_column_id AS "targetColumnId"
  FROM sys.foreign_key_columns;

  SELECT CAST(s.name AS nvarchar(128)) AS "schema", CAST(q.name AS nvarchar(128)) AS "name"
  FROM sys.sequences AS q JOIN sys.schemas AS s ON s.schema_id = q.schema_id;

  SELECT @@VERSION AS "version";`;

/** What the catalog views say, in one round trip. A login sees the tables on which it has any permission. */
export async function readTableRecords(run: Run): Promise<TableRecords> {
  type Sets = [
    TableRecord[],
    ColumnRecord[],
    DefaultRecord[],
    IndexRecord[],
    IndexColumnRecord[],
    ReferenceRecord[],
    SequenceRecord[],
    { version: string }[],
  ];
  const [tables, columns, defaults, indexes, indexColumns, references, sequences, [server]] = await run<Sets>(
    { text },
  );
  const isBabelfish = server?.version.startsWith('Babelfish') ?? false;
  return { tables, columns, defaults, indexes, indexColumns, references, sequences, isBabelfish };
}
