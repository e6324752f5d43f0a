import { isSameTable, titleOf } from '../live-table.js';
import { MappingError } from '../mapping-error.js';
import type { Path } from '../mapping-error.js';
import type { Binding, Column, Fixed } from '../model.js';
import type { NamedTable } from './tables.js';

/** The primary key without what `where` fixes. An identity will do where there is none. */
export function keyOf(named: NamedTable, where: Fixed[], path: Path): Column[] {
  const { primaryKey, columns } = named.live;
  const names =
    primaryKey.length > 0 ? primaryKey : columns.filter(({ identity }) => identity).map(({ name }) => name);
  return names
    .map((name) => named.column(name, path))
    .filter((column) => !where.some((fixed) => fixed.column === column));
}

export function singleKey(named: NamedTable, key: Column[], path: Path): Column {
  const [column] = key;
  if (!column || key.length > 1) {
    const found = column ? `a primary key of ${key.map(({ name }) => name).join(', ')}` : 'no primary key';
    throw new MappingError(
      path,
      `${named.title} has ${found}. It needs a key of one column, beside those in "where".`,
    );
  }
  if (['integer', 'decimal', 'text', 'guid'].includes(column.valueType.kind)) return column;
  throw new MappingError(
    path,
    `the key of ${named.title} is ${column.type}. It must be a number, a text or a GUID.`,
  );
}

/** The column of `target` that a foreign key on `column` refers to. It is a mistake if it refers only to other tables. */
export function referredColumn(
  from: NamedTable,
  column: Column,
  target: NamedTable,
  path: Path,
): Column | undefined {
  const keys = from.live.foreignKeys.filter(({ columns }) => columns.includes(column.name));
  const key = keys.find((each) => isSameTable(each.target, target.live));
  const name = key?.targetColumns[key.columns.indexOf(column.name)];
  if (name !== undefined) return target.column(name, path);
  const other = keys.find(({ columns }) => columns.length === 1);
  if (!other) return undefined;
  throw new MappingError(
    path,
    `${from.title}.${column.name} refers to ${titleOf(other.target)}, not to ${target.title}.`,
  );
}

/** A key that the mapping leaves out is still made by us where we must know it beforehand. */
export function makerOf(key: Column): Partial<Binding> | undefined {
  if (key.sequence) return { make: 'sequence', sequence: key.sequence };
  return key.valueType.kind === 'guid' ? { make: 'guid' } : undefined;
}

export function isMade(key: Column, binding: Binding | undefined): boolean {
  if (binding?.make) return ['guid', 'code', 'sequence', 'max+1'].includes(binding.make);
  return key.identity !== undefined || (key.hasDefault && !binding);
}
