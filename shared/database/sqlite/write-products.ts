import type { Value } from '../../values/field-kinds.js';
import { columnFields, uniqueFields } from '../../mapping/fields.js';
import type { ProductField, ProductValues } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import { CatalogError } from '../catalog-error.js';
import { byChangedFields } from '../change-set.js';
import type { ChangeSet } from '../change-set.js';
import { productColumns } from '../tables.js';
import { foldedForm } from './database.js';
import type { Database } from './database.js';
import { idByName } from './write-named.js';

/** How one field gets from a cell of the JSON rows into a column. */
interface Route {
  field: ProductField;
  column: string;
  toJson?: (value: Value) => Value;
  /** The table in which the cell is a name to look up. */
  table?: string;
}

/** Gives the ID for a key of the change set, which may name a row that this transaction has inserted. */
export type IdOf = (key: number | string) => number | undefined;

const foldName = (name: Value): Value => (typeof name === 'string' ? fold(name) : null);

const routes: Route[] = [
  ...productColumns.map(({ field, name }) => ({ field, column: name })),
  ...uniqueFields.map((field) => ({
    field,
    column: `Folded${columnFields[field].column}`,
    toJson: foldedForm,
  })),
  { field: 'subcategory', column: 'ProductSubcategoryID', toJson: foldName, table: 'ProductSubcategory' },
  { field: 'model', column: 'ProductModelID', toJson: foldName, table: 'ProductModel' },
];

export const now = "strftime('%Y-%m-%dT%H:%M:%fZ')";

/** The whole row `p` as one text. Plain SQL need not touch ModifiedDate. */
export const productState = `json_array(${routes.map(({ column }) => `p.${column}`).join(', ')}, p.ModifiedDate)`;

function expression({ table }: Route, cell: number): string {
  return table ? idByName(table, `j.value->>${cell}`) : `j.value->>${cell}`;
}

function toJson(values: ProductValues, used: Route[]): Value[] {
  return used.map((route) =>
    route.toJson ? route.toJson(values[route.field] ?? null) : (values[route.field] ?? null),
  );
}

/** Returns the new identities by rowguid. */
export function insertProducts(db: Database, { inserts, insertedFields }: ChangeSet): Record<string, number> {
  if (inserts.length === 0) return {};
  const used = routes.filter(({ field }) => insertedFields.includes(field));
  const [last] = db.all<{ id: number | null }>('SELECT max(ProductID) AS id FROM Product');
  // As JSONB a row is parsed once, and not once for each column.
  db.runOver(
    `WITH j (value) AS MATERIALIZED (SELECT jsonb(value) FROM json_each(?))
     INSERT INTO Product (rowguid, ${used.map(({ column }) => column).join(', ')})
     SELECT j.value->>0, ${used.map((route, index) => expression(route, index + 1)).join(', ')} FROM j`,
    inserts.map(({ rowguid, values }) => [rowguid, ...toJson(values, used)]),
  );
  // AUTOINCREMENT puts new rows above all others. One JSON value, since the driver is slow with many small rows.
  const [added] = db.all<{ ids: string }>(
    'SELECT json_group_object(rowguid, ProductID) AS ids FROM Product WHERE ProductID > ?',
    last?.id ?? Number.MIN_SAFE_INTEGER,
  );
  const identities = JSON.parse(added?.ids ?? '{}') as Record<string, number>;
  if (inserts.some(({ rowguid }) => identities[rowguid] === undefined))
    throw new CatalogError('refused', 'A trigger kept a new product out.');
  return identities;
}

export function updateProducts(db: Database, { updates }: ChangeSet): void {
  for (const group of byChangedFields(updates)) {
    const used = routes.filter(({ field }) => group[0]?.values[field] !== undefined);
    const assignments = used.map((route, index) => `${route.column} = ${expression(route, index + 2)}`);
    db.runGuarded(
      `UPDATE Product AS p SET ${[...assignments, `ModifiedDate = ${now}`].join(', ')}
       FROM json_each(?) AS j WHERE p.ProductID = j.value->>0 AND ${productState} = j.value->>1`,
      group.map(({ productId, state, values }) => [productId, state, ...toJson(values, used)]),
    );
  }
}
