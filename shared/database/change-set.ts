import type { ProductField, ProductValues } from '../mapping/fields.js';
import type { Stock } from '../mapping/row.js';
import type { WriteOrder } from './catalog.js';

/** A stored product's ID, or the rowguid of one that this transaction inserts. */
export type ProductKey = number | string;

/** A stored photo's ID, or the hash of one that this transaction inserts. */
export type PhotoKey = number | string;

export interface NewPhoto {
  hash: string;
  fileName: string;
  bytes: Buffer;
  /** The hash and an extension. It is the key by which the new identity finds its photo. */
  thumbnailName: string;
  thumbnail: Buffer;
  /** The ID under which this image was stored before someone deleted it. */
  goneId?: number;
}

export interface ProductUpdate {
  productId: number;
  state: string;
  /** Only what changes. A stored value that went through our types and back could be cut or rounded. */
  values: ProductValues;
}

/** Everything that one chunk writes. */
export interface ChangeSet {
  /** Found or created by name. One that is still not found refuses the write. */
  subcategories: { name: string; category: string }[];
  models: string[];
  locations: string[];

  photos: NewPhoto[];
  inserts: { rowguid: string; values: ProductValues }[];
  /** The fields that at least one insert gives. */
  insertedFields: ProductField[];
  /** Each must still be in the `state` that was read, or the write fails as stale. */
  updates: ProductUpdate[];

  /** Products that lose all their photo links, before `links` are added. */
  unlinked: number[];
  /** Position 0 is the primary photo. The table has no column for the order, so ModifiedDate rises with it. */
  links: { product: ProductKey; photo: PhotoKey; position: number }[];

  stockInserts: (Stock & { product: ProductKey })[];
  /** `was` must still hold. With no `now` the stock row is deleted. */
  stockChanges: { productId: number; was: Stock; now?: Stock }[];

  /** Each must still be at the `revision` that was read. */
  writeOrder: WriteOrder[];
}

export function noChanges(): ChangeSet {
  return {
    subcategories: [],
    models: [],
    locations: [],
    photos: [],
    inserts: [],
    insertedFields: [],
    updates: [],
    unlinked: [],
    links: [],
    stockInserts: [],
    stockChanges: [],
    writeOrder: [],
  };
}

/** Puts together the updates that change the same fields, the largest group first. */
export function byChangedFields(updates: ProductUpdate[]): ProductUpdate[][] {
  const groups = new Map<string, ProductUpdate[]>();
  for (const update of updates) {
    const key = Object.keys(update.values).join();
    const group = groups.get(key) ?? [];
    group.push(update);
    groups.set(key, group);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
