import type { Child, Model } from '../../mapping/model.js';
import type { PhotoReference } from '../../mapping/row.js';
import type { StoredRow } from '../../products/stored-rows.js';
import { highestPosition } from './list-changes.js';
import type { NewRows } from './new-rows.js';
import type { Edits, Input, NewRow, RowKey } from './planned-rows.js';
import type { RowVerdict } from './row-verdict.js';

/** Plans a product's lists of photos, which always replace the stored ones. */
export class PhotoChanges {
  #lists: Child[];

  constructor(
    private readonly model: Model,
    private readonly newRows: NewRows,
  ) {
    this.#lists = model.product.children.filter(({ isPhotoList }) => isPhotoList);
  }

  /** Whether the columns for the first photo alone have it already. */
  holdsFirst(product: StoredRow, photos: PhotoReference[]): boolean {
    return !product.mapped.holdsPhoto || this.newRows.photos.isHeldBy(product, photos[0]);
  }

  listsDiffer(product: StoredRow, photos: PhotoReference[]): boolean {
    return this.#lists.some((list) => {
      const stored = product.rowsOf(list);
      return stored.length !== photos.length || this.#kept(list, stored, photos).length < photos.length;
    });
  }

  /** Gives the rows of the list by which the photos are known. */
  plan(
    key: RowKey,
    product: StoredRow | undefined,
    input: Input,
    photos: PhotoReference[],
    verdict: RowVerdict,
    edits: Edits,
  ): (StoredRow | NewRow)[] {
    const rowsByList = this.#lists.map((list) => {
      const stored = product?.rowsOf(list) ?? [];
      const found = this.#kept(list, stored, photos);
      // Rows with no key cannot be told from their equals.
      const kept = list.key.length === 0 && found.length < stored.length ? [] : found;
      for (const row of stored) if (!kept.includes(row)) edits.remove(row);
      const highest = highestPosition(list, kept);
      const added = photos.slice(kept.length).map((photo, at) => {
        const place = { position: highest + at + 1, isFirst: kept.length + at === 0 };
        return this.newRows.createChild(list, key, { values: {}, outer: input, photo, ...place }, verdict);
      });
      edits.inserts.push(...added);
      return [...kept, ...added];
    });
    return rowsByList[this.#lists.findIndex((list) => list === this.model.photos?.list)] ?? [];
  }

  /** The stored rows that hold the first photos, each in its place. */
  #kept(list: Child, stored: StoredRow[], photos: PhotoReference[]): StoredRow[] {
    const flag = list.bindings.find(({ make }) => make === 'isFirst');
    const keepsOrder = list.madeKey !== undefined || list.bindings.some(({ make }) => make === 'position');
    const kept: StoredRow[] = [];
    for (const [at, photo] of photos.entries()) {
      const row = (keepsOrder ? stored.slice(at, at + 1) : stored).find((each) =>
        this.newRows.photos.isHeldBy(each, photo),
      );
      if (!row || (flag && Boolean(row.valueAt(flag.column)) !== (at === 0))) break;
      kept.push(row);
    }
    return kept;
  }
}
