import type { Run } from './connection.js';
import type { SequenceRecord, TableRecord, TableRecords } from './table-records.js';

interface DeclaredTable {
  tableId: number;
  declared: string | null;
}

interface DeclaredColumn extends DeclaredTable {
  columnId: number;
  typeRefusesNull: boolean;
}

interface FilteredIndex {
  tableId: number;
  name: string;
}

const userTable = `c.relkind IN ('r', 'p') AND c.relnamespace IN (SELECT schema_id FROM sys.schemas)`;

function option(options: string, name: string): string {
  return `(SELECT CAST(o.option_value AS nvarchar(max)) FROM pg_catalog.pg_options_to_table(${options}) AS o
    WHERE o.option_name = '${name}')`;
}

const text = `SELECT CAST(c.oid AS int) AS "tableId", ${option('c.reloptions', 'bbf_original_rel_name')} AS "declared"
  FROM pg_catalog.pg_class AS c WHERE ${userTable};

  SELECT CAST(c.oid AS int) AS "tableId", a.attnum AS "columnId", y.typnotnull AS "typeRefusesNull",
    ${option('a.attoptions', 'bbf_original_name')} AS "declared"
  FROM pg_catalog.pg_class AS c
  JOIN pg_catalog.pg_attribute AS a ON a.attrelid = c.oid AND a.attnum > 0
  JOIN pg_catalog.pg_type AS y ON y.oid = a.atttypid
  WHERE ${userTable};

  SELECT CAST(i.indrelid AS int) AS "tableId", CAST(c.relname AS nvarchar(128)) AS "name"
  FROM pg_catalog.pg_index AS i JOIN pg_catalog.pg_class AS c ON c.oid = i.indexrelid
  WHERE i.indpred IS NOT NULL;

  SELECT CAST(s.name AS nvarchar(128)) AS "schema", CAST(c.relname AS nvarchar(128)) AS "name"
  FROM pg_catalog.pg_class AS c JOIN sys.schemas AS s ON s.schema_id = CAST(c.relnamespace AS int)
  WHERE c.relkind = 'S';

  SELECT CAST(d.refobjid AS int) AS "tableId", CASE WHEN s.seqincrement < 0 THEN -1 ELSE 1 END AS "increment"
  FROM pg_catalog.pg_sequence AS s JOIN pg_catalog.pg_depend AS d ON d.objid = s.seqrelid AND d.deptype = 'i';`;

/**
 * Babelfish's catalog views give names in lower case, call no index filtered, list no sequences and overlook the
 * NOT NULL of an alias type, and IDENT_INCR fails on an odd name. PostgreSQL's own catalog knows better. SQL Server could not compile this batch.
 */
export async function correctForBabelfish(run: Run, records: TableRecords): Promise<TableRecords> {
  type Sets = [
    DeclaredTable[],
    DeclaredColumn[],
    FilteredIndex[],
    SequenceRecord[],
    Pick<TableRecord, 'tableId' | 'increment'>[],
  ];
  const [tables, columns, filtered, sequences, counters] = await run<Sets>({ text });
  const tableNames = new Map(tables.map(({ tableId, declared }) => [tableId, declared]));
  const columnsById = new Map(columns.map((column) => [`${column.tableId} ${column.columnId}`, column]));

  return {
    ...records,
    sequences,
    tables: records.tables.map((table) => ({
      ...table,
      name: declaredName(table.name, tableNames.get(table.tableId)),
      increment: counters.find(({ tableId }) => tableId === table.tableId)?.increment ?? null,
    })),
    columns: records.columns.map((column) => {
      const known = columnsById.get(`${column.tableId} ${column.columnId}`);
      return {
        ...column,
        name: declaredName(column.name, known?.declared),
        isNullable: column.isNullable && !known?.typeRefusesNull,
      };
    }),
    indexes: records.indexes.map((index) => ({
      ...index,
      hasFilter: filtered.some(({ tableId, name }) => tableId === index.tableId && name === index.name),
    })),
  };
}

/** PostgreSQL ends a name of over 63 bytes with a hash. Any other difference means that the note is out of date. */
function declaredName(stored: string, declared: string | null | undefined): string {
  if (!declared) return stored;
  const isShortened = Buffer.byteLength(declared) > 63;
  return isShortened || declared.toLowerCase() === stored.toLowerCase() ? declared : stored;
}
