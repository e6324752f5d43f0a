import { quote } from '../../problem.js';
import { dateReadings } from '../../values/dates.js';
import { Fault } from '../../values/faults.js';
import { sqlServerType, sqliteType } from '../../values/sql-types.js';
import type { Value, ValueType } from '../../values/value-type.js';
import type { Constant } from '../file-schema.js';
import { findTables, isSameName, titleOf } from '../live-table.js';
import type { LiveColumn, LiveTable, LiveTables } from '../live-table.js';
import { MappingError, didYouMean } from '../mapping-error.js';
import type { Path } from '../mapping-error.js';
import type { Column, Table } from '../model.js';

export function valueTypeOf(column: LiveColumn, engine: LiveTables['engine']): ValueType | undefined {
  return engine === 'sqlite' ? sqliteType(column) : sqlServerType(column);
}

/** A live table, whose columns a mapping names. */
export class NamedTable {
  readonly table: Table;
  readonly title: string;

  constructor(
    readonly live: LiveTable,
    engine: LiveTables['engine'],
  ) {
    const columns = live.columns.flatMap((column) => {
      const valueType = valueTypeOf(column, engine);
      return valueType ? { ...column, valueType } : [];
    });
    this.table = { schema: live.schema, name: live.name, columns };
    this.title = titleOf(live);
  }

  column(written: string, path: Path): Column {
    const { columns } = this.live;
    const live =
      columns.find(({ name }) => name === written) ?? columns.find(({ name }) => isSameName(name, written));
    if (!live) {
      const hint = didYouMean(
        written,
        columns.map(({ name }) => name),
      );
      throw new MappingError(path, `${this.title} has no column ${quote(written)}.${hint}`);
    }
    const column = this.table.columns.find(({ name }) => name === live.name);
    if (column) return column;
    throw new MappingError(
      path,
      `${this.title}.${live.name} is ${live.type}, which the service cannot handle.`,
    );
  }

  /** No two rows can agree in all of these columns. */
  isUniqueOn(columns: Column[]): boolean {
    const names = columns.map(({ name }) => name);
    return this.live.unique.some((index) => index.every((name) => names.includes(name)));
  }
}

/** Gives the same object for a table however often a mapping names it. */
export class NamedTables {
  readonly used = new Map<LiveTable, NamedTable>();

  constructor(readonly live: LiveTables) {}

  get(written: string, path: Path): NamedTable {
    const [live, another] = findTables(this.live.tables, written);
    if (!live) {
      const hasSchemas = this.live.engine === 'sqlserver';
      const hint = didYouMean(
        hasSchemas ? written : written.replace(/^.*\./, ''),
        this.live.tables.map(titleOf),
      );
      throw new MappingError(
        path,
        `there is no table ${quote(written)}, or this user may not see it.${hint}`,
      );
    }
    if (another)
      throw new MappingError(path, `${quote(written)} could be ${titleOf(live)} or ${titleOf(another)}.`);
    const named = this.used.get(live) ?? new NamedTable(live, this.live.engine);
    this.used.set(live, named);
    return named;
  }
}

export function plainSpelling({ kind }: ValueType, constant: Constant): string {
  if (typeof constant === 'boolean') return kind === 'text' ? String(constant) : String(Number(constant));
  return (kind === 'date' && dateReadings(String(constant)).dmy) || String(constant);
}

export function orMistake(value: Value | Fault, constant: Constant, path: Path): Value {
  if (value instanceof Fault) throw new MappingError(path, `${JSON.stringify(constant)} ${value.message}.`);
  return value;
}

export function constantFor(
  { name, valueType, isNullable }: Column,
  constant: Constant | null,
  path: Path,
): Value {
  if (constant !== null) return orMistake(valueType.fit(plainSpelling(valueType, constant)), constant, path);
  if (isNullable) return null;
  throw new MappingError(path, `${name} cannot be NULL.`);
}
