import type { Value } from '../../values/field-kinds.js';
import { productColumns } from '../tables.js';
import type { ProductColumn } from '../tables.js';

/** A column of `p` as the driver can read it without loss. */
export function readable({ name, sqlType }: ProductColumn): string {
  if (sqlType === 'money') return `CONVERT(varchar(30), CAST(p.${name} AS decimal(19,4)))`;
  return sqlType.startsWith('decimal') ? `CONVERT(varchar(30), p.${name})` : `p.${name}`;
}

/** Without its `Z`, ISO 8601 is read the same under every language setting. */
export function writable({ sqlType }: ProductColumn, value: Value | undefined): Value {
  if (typeof value === 'boolean') return Number(value);
  return sqlType === 'datetime' && typeof value === 'string' ? value.slice(0, -1) : (value ?? null);
}

const stateParts = [
  ...productColumns.map((column) =>
    column.sqlType === 'datetime' ? `CONVERT(varchar(30), p.${column.name}, 126)` : readable(column),
  ),
  'p.ProductSubcategoryID',
  'p.ProductModelID',
  'CONVERT(varchar(30), p.ModifiedDate, 126)',
];

/**
 * The whole row `p` as one text. The table has no rowversion, and plain SQL need not touch ModifiedDate.
 * CONCAT would be shorter, but Babelfish's turns characters outside its code page into question marks.
 */
export const productState = stateParts
  .map((part) => `ISNULL(CAST(${part} AS nvarchar(100)), N'')`)
  .join(" + N'|' + ");
