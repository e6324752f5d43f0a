import type { PhotoPart } from '../../../mapping/file-schema.js';
import { hasOneRow } from '../../../mapping/model.js';
import type { Column, Lookup } from '../../../mapping/model.js';
import type { PhotoReference } from '../../../mapping/row.js';
import { partsOf } from '../../../products/stored-photos.js';
import type { StoredPart } from '../../../products/stored-photos.js';
import type { StoredRow } from '../../../products/stored-rows.js';

export interface PlannedPhoto extends PhotoReference {
  /** Set for one that the product has already. There is no image then. */
  kept?: KeptPhoto;
}

function lookupsBelow(row: StoredRow): StoredRow[] {
  const referred = [...row.lookups.values()];
  const own = row.mapped.children.filter(hasOneRow).flatMap((child) => row.rowsOf(child));
  return [...referred, ...[...referred, ...own].flatMap(lookupsBelow)];
}

/** A stored photo that stays. If it gets another place, its new rows are made from those that hold it now. */
export class KeptPhoto {
  /** `place` counts from 0. */
  constructor(
    private readonly product: StoredRow,
    readonly place: number,
  ) {}

  /** One in each list of photos, and the product's own for the first photo. */
  get rows(): StoredRow[] {
    const { product, place } = this;
    const lists = product.mapped.children.filter(({ isPhotoList }) => isPhotoList);
    const items = lists.flatMap((list) => product.rowsOf(list)[place] ?? []);
    return place === 0 ? [...items, product] : items;
  }

  /** The row of that table which holds it, and can simply be referred to again. */
  rowIn({ table }: Lookup): StoredRow | undefined {
    const rows = this.rows.flatMap(lookupsBelow);
    return rows.find(
      ({ mapped }) =>
        mapped.holdsPhoto && mapped.table.schema === table.schema && mapped.table.name === table.name,
    );
  }

  sourceFor(part: PhotoPart, column: Column): StoredPart | undefined {
    const sources = this.rows.flatMap(partsOf).filter((each) => each.part === part);
    return sources.find((each) => each.column === column) ?? sources[0];
  }
}
