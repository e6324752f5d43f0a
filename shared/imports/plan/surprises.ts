import { isSet } from '../../mapping/field.js';
import type { Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Manifest } from '../stored/manifest.js';

// What an upsert does by the rules, and its sender may not have meant.

/** The fields whose stored values stay though the row's cells are empty. */
export function keptFields(
  { emptyColumns }: Row,
  { columns }: Manifest,
  product: StoredProduct,
): string[] | undefined {
  const kept = emptyColumns
    ?.flatMap((place) => columns[place]?.field ?? [])
    .filter((label) => hasValue(product, label));
  return kept?.length ? kept : undefined;
}

function hasValue({ model, values, photos }: StoredProduct, label: string): boolean {
  if (label === 'photos') return photos.length > 0;
  const value = values[nameOf(model, label)];
  return Array.isArray(value) ? value.length > 0 : isSet(value) && value !== '';
}

function nameOf({ fields, lists }: Model, label: string): string {
  return (fields.get(label) ?? lists.get(label))?.name ?? label;
}

/** For a row that was exported from this product, and now becomes a second one. */
export function secondProductWarning({ id }: StoredProduct): Remark {
  const message = `This row has productId ${id}, but its other cells do not find that product, so it is a new one. To change product ${id}, use match=productId.`;
  return { field: 'productId', code: 'id_ignored', message };
}
