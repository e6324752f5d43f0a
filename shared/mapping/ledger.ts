import { createHash } from 'node:crypto';
import { sqlServerType } from '../values/sql-types.js';
import { titleOf } from './live-table.js';
import type { Column, Fixed, MappedTable, Table } from './model.js';

/** A part of one of the service's own tables, whose rows each speak of one row of a mapped table. */
export interface LedgerPart {
  table: Table;
  where: Fixed[];
  /** Holds that row's key. */
  rowKey: Column;
}

/** What the service notes about rows that are not its own. */
export interface Ledger {
  /** Which import last set each part of a product. */
  order: LedgerPart;
  /** Which row of a shared photo table holds an image. */
  imagesOf(photos: MappedTable): LedgerPart;
}

export function serviceColumn(name: string, type: string, isBinary = false): Column {
  const declaration = { type, collation: isBinary ? 'Latin1_General_BIN2' : undefined };
  const valueType = sqlServerType(declaration);
  if (!valueType) throw new Error(`${type} is not a type that we know.`);
  return { name, ...declaration, isNullable: false, hasDefault: false, valueType };
}

export function serviceTable(name: string, columns: Column[]): Table {
  return { schema: 'ingest', name, columns };
}

export const revisionColumn = serviceColumn('Revision', 'int');
export const stampsColumn = serviceColumn('Stamps', 'nvarchar(max)');
export const hashColumn = serviceColumn('Hash', 'varchar(40)', true);

const owner = serviceColumn('Owner', 'varchar(16)', true);
const rowKey = serviceColumn('RowKey', 'nvarchar(450)', true);
const rowOrder = serviceTable('RowOrder', [owner, rowKey, revisionColumn, stampsColumn]);
const sharedImage = serviceTable('SharedImage', [owner, hashColumn, rowKey]);

/** Names a table within its `where`. */
export function scopeOf({ table, where }: Pick<MappedTable, 'table' | 'where'>): string[] {
  return [titleOf(table), ...where.map(({ column, value }) => `${column.name}=${value}`).sort()];
}

/** Several mappings can use one database, so each table, within its `where`, has a part of its own. */
function partOf(table: Table, mapped: MappedTable): LedgerPart {
  const value = createHash('sha256')
    .update(JSON.stringify(scopeOf(mapped)).toLowerCase())
    .digest('hex')
    .slice(0, 16);
  return { table, where: [{ column: owner, value }], rowKey };
}

export function ledgerFor(product: MappedTable): Ledger {
  return { order: partOf(rowOrder, product), imagesOf: (photos) => partOf(sharedImage, photos) };
}
