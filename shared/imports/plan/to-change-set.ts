import { noChanges } from '../../database/change-set.js';
import type { ChangeSet, NewPhoto } from '../../database/change-set.js';
import type { ProductField } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import type { PhotoReference } from '../../mapping/row.js';
import { hasChanges } from './planner.js';
import type { Planner } from './planner.js';

/** Sorts planned products into the lists that the database writes, one statement each. */
export function toChangeSet(planner: Planner, newPhoto: (photo: PhotoReference) => NewPhoto): ChangeSet {
  const changes = noChanges();
  const insertedFields = new Set<ProductField>();
  const photos = new Map<string, NewPhoto>();
  const subcategories = new Map<string, ChangeSet['subcategories'][number]>();
  const [models, locations] = [new Set<string>(), new Set<string>()];

  for (const product of planner.products.values()) {
    const { stored, stamps, values, rowguid } = product;
    if (stamps) changes.writeOrder.push(stamps.toRecord());
    if (!stored) {
      changes.inserts.push({ rowguid, values });
      for (const field in values) insertedFields.add(field as ProductField);
    } else if (hasChanges(product)) {
      changes.updates.push({ productId: stored.productId, state: stored.state, values });
    }

    const { category, subcategory, model } = values;
    if (typeof model === 'string') models.add(model);
    if (typeof subcategory === 'string' && !subcategories.has(subcategory)) {
      subcategories.set(subcategory, { name: subcategory, category: String(category) });
    }

    const key = stored?.productId ?? rowguid;
    if (stored && product.photos) changes.unlinked.push(stored.productId);
    for (const [position, reference] of (product.photos ?? []).entries()) {
      const photo = planner.photoKey(reference);
      if (typeof photo === 'string' && !photos.has(photo)) photos.set(photo, newPhoto(reference));
      changes.links.push({ product: key, photo, position });
    }

    for (const { was, now } of product.stock) {
      if (was && stored) changes.stockChanges.push({ productId: stored.productId, was, now });
      if (was || !now) continue;
      changes.stockInserts.push({ product: key, ...now });
      locations.add(now.location);
    }
  }

  return {
    ...changes,
    insertedFields: [...insertedFields],
    photos: [...photos.values()],
    subcategories: firstSpellings([...subcategories.values()], ({ name }) => name),
    models: firstSpellings([...models], (name) => name),
    locations: firstSpellings([...locations], (name) => name),
  };
}

function firstSpellings<Item>(items: Item[], nameOf: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(fold(nameOf(item))).size);
}
