import type { LiveColumn, LiveForeignKey, LiveTable } from '../../mapping/live-table.js';
import { isNullDefault, literalOf } from '../default-literal.js';
import { inStableOrder } from '../stable-order.js';
import { correctForBabelfish } from './babelfish-records.js';
import type { Run } from './connection.js';
import { sequenceOf } from './sequence-default.js';
import { readTableRecords } from './table-records.js';
import type { ColumnRecord, IndexRecord, TableRecord, TableRecords } from './table-records.js';

/**
 * Every user table that the login can see. Without VIEW DEFINITION, SQL Server shows that a column has a default,
 * but not which, so `defaultLiteral` and `sequence` are then missing.
 */
export async function readTables(run: Run): Promise<LiveTable[]> {
  const reported = await readTableRecords(run);
  const catalog = new TableCatalog(
    reported.isBabelfish ? await correctForBabelfish(run, reported) : reported,
  );
  return inStableOrder(catalog.tables(), ({ schema, name }) => [schema, name]);
}

/** Finds the records of one table without searching those of all. */
function byTable<Row extends { tableId: number }>(rows: Row[]): (tableId: number) => Row[] {
  const groups = new Map<number, Row[]>();
  for (const row of rows) {
    const group = groups.get(row.tableId) ?? [];
    group.push(row);
    groups.set(row.tableId, group);
  }
  return (tableId) => groups.get(tableId) ?? [];
}

function byPosition(a: { position: number }, b: { position: number }): number {
  return a.position - b.position;
}

/** Joins the records of the catalog views. */
class TableCatalog {
  readonly #tablesOf;
  readonly #columnsOf;
  readonly #defaultsOf;
  readonly #indexesOf;
  readonly #indexColumnsOf;
  readonly #referencesOf;

  constructor(private readonly records: TableRecords) {
    this.#tablesOf = byTable(records.tables);
    this.#columnsOf = byTable(records.columns.toSorted((a, b) => a.columnId - b.columnId));
    this.#defaultsOf = byTable(records.defaults);
    this.#indexesOf = byTable(records.indexes);
    this.#indexColumnsOf = byTable(records.indexColumns.toSorted(byPosition));
    this.#referencesOf = byTable(records.references.toSorted(byPosition));
  }

  tables(): LiveTable[] {
    return this.records.tables.map((table) => this.#table(table));
  }

  #table(table: TableRecord): LiveTable {
    const indexes = this.#indexesOf(table.tableId);
    const primary = indexes.filter((index) => index.isPrimaryKey);
    const refusing = indexes.filter((index) => !index.isDisabled && !index.ignoresDuplicates);
    const partlyUnique = this.#keys(refusing.filter((index) => index.hasFilter));
    return {
      schema: table.schema,
      name: table.name,
      columns: this.#columnsOf(table.tableId).map((column) => this.#column(table, column)),
      primaryKey: this.#keys(primary)[0] ?? [],
      unique: this.#keys([...primary, ...refusing.filter((index) => !index.hasFilter)]),
      ...(partlyUnique.length > 0 && { partlyUnique }),
      foreignKeys: inStableOrder(this.#foreignKeys(table.tableId)),
    };
  }

  #column(table: TableRecord, column: ColumnRecord): LiveColumn {
    const isGenerated = column.isComputed || column.generatedAlwaysType !== 0 || column.type === 'timestamp';
    const found = this.#defaultsOf(table.tableId).find(({ columnId }) => columnId === column.columnId);
    const definition = isGenerated ? '' : (found?.definition ?? '');
    const defaultLiteral = literalOf(definition);
    const sequence = sequenceOf(definition, table.schema, this.records.sequences);
    const hasCodePage = /^(char|varchar|text)$/.test(column.type);
    return {
      name: column.name,
      type: declaredType(column),
      isNullable: column.isNullable,
      hasDefault: column.defaultId !== 0 && !isGenerated && !isNullDefault(definition),
      ...(defaultLiteral !== undefined && { defaultLiteral }),
      ...(sequence && { sequence }),
      ...(column.isIdentity && { identity: table.increment === -1 ? 'descending' : 'ascending' }),
      ...(isGenerated && { isGenerated }),
      ...(column.collation && { collation: column.collation }),
      ...(hasCodePage && column.codePage && { codePage: column.codePage }),
    };
  }

  #keys(indexes: IndexRecord[]): string[][] {
    const keys = indexes.map(({ tableId, indexId }) =>
      this.#indexColumnsOf(tableId)
        .filter((part) => part.indexId === indexId)
        .map(({ columnId }) => this.#columnName(tableId, columnId)),
    );
    return inStableOrder(keys);
  }

  #foreignKeys(tableId: number): LiveForeignKey[] {
    const keys = new Map<number, LiveForeignKey>();
    for (const { constraintId, columnId, targetId, targetColumnId } of this.#referencesOf(tableId)) {
      const [target] = this.#tablesOf(targetId);
      // The login may have no permission on the target.
      if (!target) continue;
      const { schema, name } = target;
      const key = keys.get(constraintId) ?? { columns: [], target: { schema, name }, targetColumns: [] };
      key.columns.push(this.#columnName(tableId, columnId));
      key.targetColumns.push(this.#columnName(targetId, targetColumnId));
      keys.set(constraintId, key);
    }
    return [...keys.values()];
  }

  #columnName(tableId: number, columnId: number): string {
    return this.#columnsOf(tableId).find((column) => column.columnId === columnId)?.name ?? '';
  }
}

function declaredType({ type, bytes, precision, scale }: ColumnRecord): string {
  // Babelfish does not see through the one alias type that is built in.
  if (type === 'sysname') return 'nvarchar(128)';
  if (type === 'decimal' || type === 'numeric') return `decimal(${precision},${scale})`;
  if (/^(datetime2|datetimeoffset|time)$/.test(type)) return `${type}(${scale})`;
  if (!/(char|binary)$/.test(type)) return type;
  if (bytes === -1) return `${type}(max)`;
  return `${type}(${type.startsWith('n') ? bytes / 2 : bytes})`;
}
