import type { Value } from '../../product/field-kinds.js';
import { fields } from '../../product/fields.js';
import type { ProductField, ProductValues } from '../../product/fields.js';
import type { ChangeSet } from '../change-set.js';
import { productColumns } from '../tables.js';
import { setupError } from './errors.js';
import { productState, writable } from './product-columns.js';
import { jsonRows } from './json-rows.js';
import { expectRows, tsql } from './statements.js';
import type { Statement } from './statements.js';

/** How one field gets from the JSON rows `j` into its column. */
interface Route {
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

const routes: Route[] = [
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

function source(
  parameter: string,
  keys: Record<string, string>,
  used: Route[],
  rows: unknown[][],
): Statement {
  const columns = { ...keys, ...Object.fromEntries(used.map(({ field, jsonType }) => [field, jsonType])) };
  const joins = used.flatMap(({ join }) => join ?? []);
  return tsql`${jsonRows(parameter, columns, rows)} AS j ${joins.join(' ')}`;
}

function toJson(values: ProductValues, used: Route[]): Value[] {
  return used.map((route) => route.toJson(values[route.field]));
}

function hasDefault(field: ProductField): boolean {
  return fields[field].fallback !== undefined || field === 'sellStartDate';
}

function declareConstants(used: Route[], values: ProductValues): Statement {
  return tsql`
      DECLARE ${used.map(({ field, jsonType }) => `@${field} ${jsonType}`).join(', ')};
      SELECT ${used.map(({ field }) => `@${field} = j.${field}`).join(', ')}
      FROM ${source('constants', {}, used, [toJson(values, used)])};`;
}

/**
 * Identities are read with OUTPUT … INTO, which triggers do not disturb, and are tied to rows by rowguid.
 * Under an INSTEAD OF trigger, OUTPUT gives identities that were never stored; the last check catches that.
 */
export function insertProducts({ inserts, insertedFields }: ChangeSet): Statement {
  // OPENJSON's cost is per cell, so a column that no row gives is not sent, and a default only once.
  const filled = routes.filter(({ field }) => insertedFields.includes(field));
  const first = inserts[0]?.values ?? {};
  const constant = filled.filter(
    ({ field }) => hasDefault(field) && inserts.every(({ values }) => values[field] === first[field]),
  );
  const varying = filled.filter((route) => !constant.includes(route));
  const expressionOf = (route: Route): string => {
    if (constant.includes(route)) return `@${route.field}`;
    return varying.includes(route) ? route.expression : 'NULL';
  };

  const rows = inserts.map(({ rowguid, values }, position) => [
    position,
    rowguid,
    ...toJson(values, varying),
  ]);
  return tsql`${constant.length > 0 ? declareConstants(constant, first) : ''}
      INSERT INTO Production.Product (rowguid, ${routes.map(({ column }) => column).join(', ')})
      OUTPUT inserted.rowguid, inserted.ProductID INTO @NewProduct (rowguid, ProductID)
      SELECT j.rowguid, ${routes.map(expressionOf).join(', ')}
      FROM ${source('inserts', { Position: 'int', rowguid: 'uniqueidentifier' }, varying, rows)}
      ORDER BY j.Position;
      IF NOT EXISTS (
        SELECT 1 FROM (SELECT TOP (1) rowguid, ProductID FROM @NewProduct) AS n
        JOIN Production.Product AS p ON p.ProductID = n.ProductID AND p.rowguid = n.rowguid
      ) THROW ${setupError}, 'A trigger kept the new products out of Production.Product.', 1;`;
}

export function updateProducts({ updates, updatedFields }: ChangeSet): Statement {
  const used = routes.filter(({ field }) => updatedFields.includes(field));
  const rows = updates.map(({ productId, state, values }) => [productId, state, ...toJson(values, used)]);
  const assignments = [
    ...used.map(({ column, expression }) => `${column} = ${expression}`),
    'ModifiedDate = GETDATE()',
  ];
  return tsql`
      UPDATE p SET ${assignments.join(', ')}
      FROM ${source('updates', { ProductID: 'int', Seen: 'nvarchar(4000)' }, used, rows)}
      JOIN Production.Product AS p ON p.ProductID = j.ProductID
      WHERE ${productState} = j.Seen COLLATE Latin1_General_BIN2;
      ${expectRows('updateCount', updates.length)}`;
}

/** The two JSON cells that name a product: its ID if it is stored, else the rowguid that `@NewProduct` has it under. */
export function productKeyCells(product: number | string): [number | null, string | null] {
  return typeof product === 'number' ? [product, null] : [null, product];
}
