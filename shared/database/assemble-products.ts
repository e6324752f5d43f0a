import type { Value } from '../values/field-kinds.js';
import { fields, productFieldNames } from '../mapping/fields.js';
import type { ProductField } from '../mapping/fields.js';
import type { Stock } from '../mapping/row.js';
import type { StoredProduct } from './catalog.js';

type Stored = string | number | boolean | Date | null;

export type ProductRecord = Record<ProductField | 'modifiedDate', Stored> & {
  productId: number;
  rowguid: string;
  state: string;
};
export interface LinkRecord {
  productId: number;
  photoId: number;
  fileName: string | null;
  isPrimary: boolean | number;
}
export type StockRecord = Stock & { productId: number };

/** Joins the three result sets that both engines read products with. */
export function assembleProducts(
  records: ProductRecord[],
  links: LinkRecord[],
  stock: StockRecord[],
): StoredProduct[] {
  const products = new Map<number, StoredProduct>();
  for (const record of records) {
    const values = {} as StoredProduct['values'];
    for (const field of productFieldNames) values[field] = toValue(field, record[field]);
    const { productId, state } = record;
    const modifiedDate = toIsoDate(record.modifiedDate);
    const rowguid = record.rowguid.toLowerCase();
    products.set(productId, { productId, rowguid, modifiedDate, values, photos: [], inventory: [], state });
  }
  for (const { productId, photoId, fileName, isPrimary } of links) {
    products.get(productId)?.photos.push({ photoId, fileName, primary: Boolean(isPrimary) });
  }
  for (const { productId, location, quantity, shelf, bin } of stock) {
    products.get(productId)?.inventory.push({ location, quantity, shelf, bin });
  }
  return [...products.values()];
}

function toValue(field: ProductField, stored: Stored): Value {
  if (stored === null) return null;
  const { kind, scale = 0 } = fields[field].type;
  if (kind === 'date' || stored instanceof Date) return toIsoDate(stored);
  if (kind === 'flag') return Boolean(stored);
  if (kind === 'code') return String(stored).trimEnd();
  if (kind !== 'decimal') return stored;
  const [whole, fraction = ''] = String(stored).split('.');
  return `${whole || '0'}.${fraction.padEnd(scale, '0')}`;
}

function toIsoDate(stored: Stored): string {
  return stored instanceof Date ? stored.toISOString() : String(stored);
}
