import { sizedColumns } from '../../../mapping/model.js';
import type { Child, Model } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { highestPosition } from '../lists/stored-list.js';
import type { NewRows } from '../new-rows.js';
import type { Edits, Input, NewRow, RowKey } from '../planned-rows.js';
import type { RowVerdict } from '../row-verdict.js';
import type { PlannedPhoto } from './kept-photo.js';

/** Plans a product's lists of photos, which always replace the stored ones. */
export class PhotoChanges {
  #lists: Child[];

  constructor(
    model: Model,
    private readonly newRows: NewRows,
  ) {
    this.#lists = model.product.children.filter(({ isPhotoList }) => isPhotoList);
  }

  /** Whether the columns for the first photo alone have it already. */
  holdsFirst(product: StoredRow, photos: PlannedPhoto[]): boolean {
    return !product.mapped.holdsPhoto || this.newRows.photos.isHeldBy(product, photos[0]);
  }

  listsDiffer(product: StoredRow, photos: PlannedPhoto[]): boolean {
    return this.#lists.some((list) => {
      const stored = product.rowsOf(list);
      return stored.length !== photos.length || this.#kept(list, stored, photos).length < photos.length;
    });
  }

  /** Gives the rows of the first list, by which the photos are known. */
  plan(
    key: RowKey,
    product: StoredRow | undefined,
    input: Input,
    photos: PlannedPhoto[],
    verdict: RowVerdict,
    edits: Edits,
  ): (StoredRow | NewRow)[] {
    let known: (StoredRow | NewRow)[] | undefined;
    for (const list of this.#lists) {
      const kept = product ? this.#removeOthers(list, product.rowsOf(list), photos, edits) : [];
      const rows: (StoredRow | NewRow)[] = [...kept];
      let position = highestPosition(list, kept);
      for (const photo of photos.slice(kept.length)) {
        const item = { values: input.values, photo, position: ++position, isFirst: rows.length === 0 };
        const row = this.newRows.createChild(list, key, item, verdict);
        edits.inserts.push(row);
        rows.push(row);
      }
      known ??= rows;
    }
    return known ?? [];
  }

  #removeOthers(list: Child, stored: StoredRow[], photos: PlannedPhoto[], edits: Edits): StoredRow[] {
    const found = this.#kept(list, stored, photos);
    // Rows with no key cannot be told from their equals, and their bytes do not tell them apart.
    const mayGainEquals =
      found.length < photos.length &&
      sizedColumns(list).length > 0 &&
      !list.bindings.some(({ make }) => make === 'position');
    const kept = list.key.length === 0 && (found.length < stored.length || mayGainEquals) ? [] : found;
    for (const row of stored) if (!kept.includes(row)) edits.remove(row);
    return kept;
  }

  /** The stored rows that hold the first photos, in their order. */
  #kept(list: Child, stored: StoredRow[], photos: PlannedPhoto[]): StoredRow[] {
    const flag = list.bindings.find(({ make }) => make === 'isFirst');
    const hasPositions = list.bindings.some(({ make }) => make === 'position');
    const keepsOrder = list.madeKey !== undefined || hasPositions;
    const kept: StoredRow[] = [];
    let next = 0;
    for (const [at, photo] of photos.entries()) {
      // A named photo keeps its row when earlier ones go. Only the first position must not be left empty.
      const mayLeaveGap = photo.kept !== undefined && (at > 0 || !hasPositions);
      const candidates = keepsOrder ? stored.slice(next, mayLeaveGap ? undefined : next + 1) : stored;
      const row = candidates.find((each) => this.newRows.photos.isHeldBy(each, photo));
      if (!row || (flag && Boolean(row.valueAt(flag.column)) !== (at === 0))) break;
      kept.push(row);
      next = stored.indexOf(row) + 1;
    }
    return kept;
  }
}
