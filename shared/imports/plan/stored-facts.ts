import type { Catalog, Facts, ReceiptKey, StoredProduct, WriteOrder } from '../../database/catalog.js';
import { uniqueFields } from '../../mapping/fields.js';
import type { UniqueField } from '../../mapping/fields.js';
import { fold } from '../../values/fold.js';
import type { Row } from '../../mapping/row.js';

type ByField<Item> = Record<UniqueField, Item>;

function byField<Item>(make: (field: UniqueField) => Item): ByField<Item> {
  return { name: make('name'), productNumber: make('productNumber') };
}

export function subcategoryOf({ values }: Row): string | undefined {
  const name = values.subcategory ?? values.category;
  return typeof name === 'string' ? name : undefined;
}

/** What the database held for a chunk's rows at one moment. */
export class StoredFacts {
  readonly hasReceipt: boolean;
  /** For each row, the product that already has its name or number. */
  readonly holders = byField(() => new Map<Row, number>());
  /** For each row, the earlier row whose name or number the collation takes as the same. */
  readonly twins = byField(() => new Map<Row, Row>());
  readonly photos: Map<string, Facts['photos'][number]>;
  readonly units: Set<string>;
  readonly products = new Map<number, StoredProduct>();
  readonly writeOrder = new Map<number, WriteOrder>();
  #categories = new Map<string, string>();

  private constructor(facts: Facts, keyed: ByField<Row[]>, subcategories: string[]) {
    this.hasReceipt = facts.hasReceipt;
    for (const { field, position, productId } of facts.holders) {
      const row = keyed[field][position];
      if (row) this.holders[field].set(row, productId);
    }
    for (const { field, position, first } of facts.twins) {
      const [row, twin] = [keyed[field][position], keyed[field][first]];
      if (row && twin) this.twins[field].set(row, twin);
    }
    for (const { position, category } of facts.subcategories)
      this.#categories.set(fold(subcategories[position] ?? ''), category);
    this.photos = new Map(facts.photos.map((photo) => [photo.hash, photo]));
    this.units = new Set(facts.units.map((unit) => unit.toUpperCase()));
  }

  static async read(catalog: Catalog, receipt: ReceiptKey, rows: Row[]): Promise<StoredFacts> {
    const keyed = byField((field) =>
      rows.filter((row) => !row.follows && typeof row.values[field] === 'string'),
    );
    const subcategories = [...new Set(rows.flatMap((row) => subcategoryOf(row) ?? []))];
    const facts = await catalog.lookUp({
      receipt,
      keys: byField((field) => keyed[field].map((row) => String(row.values[field]))),
      subcategories,
      photoHashes: [...new Set(rows.flatMap(({ photos = [] }) => photos.map(({ hash }) => hash)))],
      needsUnits: rows.some(({ values }) => values.sizeUnit ?? values.weightUnit),
    });
    return new StoredFacts(facts, keyed, subcategories);
  }

  get heldProductIds(): number[] {
    return uniqueFields.flatMap((field) => [...this.holders[field].values()]);
  }

  /** The write order is read first. If another import writes in between, its revision then stops our write. */
  async readProducts(catalog: Catalog, productIds: number[]): Promise<void> {
    const ids = [...new Set(productIds)];
    if (ids.length === 0) return;
    for (const record of await catalog.readWriteOrder(ids)) this.writeOrder.set(record.productId, record);
    for (const product of await catalog.readProducts({ ids })) this.products.set(product.productId, product);
  }

  categoryOf(subcategory: string): string | undefined {
    return this.#categories.get(fold(subcategory));
  }

  get storedPhotoIds(): Record<string, number> {
    const present = [...this.photos.values()].filter(({ isGone }) => !isGone);
    return Object.fromEntries(present.map(({ hash, photoId }) => [hash, photoId]));
  }

  storedPhotoId(hash: string): number | undefined {
    const photo = this.photos.get(hash);
    return photo?.isGone === false ? photo.photoId : undefined;
  }
}
