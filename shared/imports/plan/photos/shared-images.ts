import { keyFromStored } from '../../../database/reading.js';
import { hashColumn } from '../../../mapping/ledger.js';
import { isLookup, tablesFrom } from '../../../mapping/model.js';
import type { Lookup, Model } from '../../../mapping/model.js';
import type { PhotoReference } from '../../../mapping/row.js';
import { partsOf } from '../../../products/stored-photos.js';
import { RowTreeReader } from '../../../products/stored-rows.js';
import type { Step, StoredRow } from '../../../products/stored-rows.js';
import type { RowKey } from '../planned-rows.js';

export interface SharedImage {
  key?: RowKey;
  /** What the ledger has, though someone has deleted that row. */
  goneKey?: string;
}

/** The table could have been emptied, and the key given to another photo. */
export function stillHolds(row: StoredRow, { hash, size, link }: PhotoReference): boolean {
  return partsOf(row).every(({ part, row: holder, column }) => {
    const text = holder.textOf(column);
    if (part === 'url') return link === undefined ? text?.includes(hash) : text === link;
    if (link !== undefined) return true;
    return part === 'hashName' ? text?.startsWith(hash) : part !== 'bytes' || Number(text) === size;
  });
}

/** Which row of each shared photo table holds an image. */
export class SharedImages {
  #tables: Map<Lookup, Map<string, SharedImage>>;
  #shared: Lookup[];
  #checks: (() => void)[] = [];

  constructor(private readonly model: Model) {
    const shared = tablesFrom(model.product)
      .filter(isLookup)
      .filter(({ share }) => share);
    this.#shared = shared;
    this.#tables = new Map(shared.map((lookup) => [lookup, new Map<string, SharedImage>()]));
  }

  /** The entry itself, in which a planned row can be noted. */
  in(lookup: Lookup, { hash }: PhotoReference): SharedImage {
    const images = this.#tables.get(lookup);
    let image = images?.get(hash);
    if (!image) images?.set(hash, (image = { key: undefined, goneKey: undefined }));
    return image ?? {};
  }

  /** Every place for this photo has it already, so its image is not needed. */
  isStored(photo: PhotoReference): boolean {
    return (
      Boolean(this.model.photos?.isShared) &&
      this.#shared.every((lookup) => this.in(lookup, photo).key !== undefined)
    );
  }

  ask(given: PhotoReference[]): Step[] {
    const known = given.filter(({ sought }) => !sought);
    const photos = [...new Map(known.map((photo) => [photo.hash, photo])).values()];
    return photos.length === 0 ? [] : this.#shared.map((lookup) => this.#askLedger(lookup, photos));
  }

  #askLedger(lookup: Lookup, photos: PhotoReference[]): Step {
    const { table, where, rowKey } = this.model.ledger.imagesOf(lookup);
    return {
      find: {
        table,
        where,
        by: [hashColumn],
        wanted: photos.map(({ hash }) => [hash]),
        select: [{ column: rowKey }],
        isUnique: true,
      },
      take: ({ rows }) => {
        const keys = rows.map(({ cells }) => keyFromStored(lookup.key[0] ?? rowKey, cells[0] ?? ''));
        const found: (StoredRow | undefined)[] = [];
        this.#checks.push(() => {
          for (const [at, { position }] of rows.entries()) {
            const [photo, row] = [photos[position], found[at]];
            if (photo)
              Object.assign(
                this.in(lookup, photo),
                row && stillHolds(row, photo) ? { key: row.key } : { goneKey: String(keys[at]) },
              );
          }
        });
        return new RowTreeReader().byKey(lookup, keys, (stored) => found.push(...stored));
      },
    };
  }

  /** Call it when all questions have been answered: a photo's parts can lie in several tables. */
  settle(): void {
    for (const check of this.#checks.splice(0)) check();
  }
}
