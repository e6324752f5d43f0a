import type { Value } from '../../values/field-kinds.js';
import type { ProductField, ProductValues } from '../../mapping/fields.js';
import { productColumns } from '../tables.js';
import { missedLookupError, staleError } from './errors.js';
import { jsonRows } from './json-rows.js';
import { writable } from './product-columns.js';
import { parameter, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** How one field gets from the JSON rows `j` into its column. */
export interface Route {
  field: ProductField;
  jsonType: string;
  toJson(value: Value | undefined): Value;
  column: string;
  expression: string;
  join?: string;
}

function byName(field: ProductField, table: string): Route {
  return {
    field,
    jsonType: 'nvarchar(50)',
    toJson: (value) => value ?? null,
    column: `${table}ID`,
    expression: `${field}Row.${table}ID`,
    join: `LEFT JOIN Production.${table} AS ${field}Row ON ${field}Row.Name = j.${field}`,
  };
}

export const routes: Route[] = [
  ...productColumns.map((column) => ({
    field: column.field,
    jsonType: column.sqlType,
    toJson: (value: Value | undefined) => writable(column, value),
    column: column.name,
    expression: `j.${column.field}`,
  })),
  byName('subcategory', 'ProductSubcategory'),
  byName('model', 'ProductModel'),
];

export function source(
  name: string,
  keys: Record<string, string>,
  used: Route[],
  rows: unknown[][],
): Statement {
  const columns = { ...keys, ...Object.fromEntries(used.map(({ field, jsonType }) => [field, jsonType])) };
  const joins = used.flatMap(({ join }) => join ?? []);
  return tsql`${jsonRows(name, columns, rows)} AS j ${joins.join(' ')}`;
}

export function toJson(values: ProductValues, used: Route[]): Value[] {
  return used.map((route) => route.toJson(values[route.field]));
}

/** The condition that every name in the row `j` has found its ID. A row that fails it must not be written. */
export function namesAreFound(used: Route[]): string {
  const lookups = used.filter(({ join }) => join);
  const conditions = lookups.map(
    ({ field, expression }) => `(j.${field} IS NULL OR ${expression} IS NOT NULL)`,
  );
  return conditions.join(' AND ') || '1 = 1';
}

/** Follows a statement over `rows` that must write them all, and says why it did not. */
export function expectAllWritten(name: string, count: number, rows: Statement, used: Route[]): Statement {
  return tsql`IF @@ROWCOUNT <> ${parameter(`${name}Count`, count)}
      BEGIN
        IF EXISTS (SELECT 1 FROM ${rows} WHERE NOT (${namesAreFound(used)}))
          THROW ${missedLookupError}, 'A model or subcategory was not found by its name.', 1;
        THROW ${staleError}, 'A row changed after it was read.', 1;
      END;`;
}

/** The two JSON cells that name a product: its ID if it is stored, else the rowguid that `@NewProduct` has it under. */
export function productKeyCells(product: number | string): [number | null, string | null] {
  return typeof product === 'number' ? [product, null] : [null, product];
}
