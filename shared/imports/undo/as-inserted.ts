import { isSet } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import { isChild } from '../../mapping/model.js';
import type { Binding, Column } from '../../mapping/model.js';
import type { PhotoReference } from '../../mapping/row.js';
import { partsOf } from '../../products/stored-photos.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { StoredRow } from '../../products/stored-rows.js';
import { productGuidOf } from '../plan/cells.js';
import { noteOfCell, notesOf } from '../plan/journal/new-notes.js';
import type { NewRows } from '../plan/new-rows.js';
import { PhotoChanges } from '../plan/photos/photo-changes.js';
import { stillHolds } from '../plan/photos/shared-images.js';
import { Edits, NewRow } from '../plan/planned-rows.js';
import type { Input } from '../plan/planned-rows.js';
import { RowVerdict } from '../plan/row-verdict.js';
import type { Insertion } from '../stored/undo-chunk.js';
import { RowComparison } from './row-comparison.js';
import type { Difference } from './row-comparison.js';
import type { UndoContext } from './undo-context.js';

function holdsPhoto(row: StoredRow, photo: PhotoReference): boolean {
  const digests = partsOf(row).flatMap(
    ({ part, row: holder, column }) => (part === 'bytes' && holder.digestOf(column)) || [],
  );
  return stillHolds(row, photo) && digests.every((digest) => digest.startsWith(photo.hash));
}

/** Nothing is stored about a product that was simply inserted. So its row is planned once more, and held against it. */
export class InsertedProducts {
  #photos: PhotoChanges;
  #guid: Binding | undefined;

  /** `newRows` makes the values that the first import made. */
  constructor(
    private readonly context: UndoContext,
    private readonly newRows: NewRows,
  ) {
    this.#photos = new PhotoChanges(context.model, newRows);
    this.#guid = productGuidOf(context.model);
  }

  differenceOf(
    product: StoredProduct,
    rowNumber: number,
    { values, photos = [] }: Insertion,
  ): Difference | undefined {
    const input: Input = { values, photo: photos[0] };
    const [verdict, edits] = [new RowVerdict(false), new Edits()];
    const planned = this.newRows.create(this.context.model.product, input, verdict, rowNumber);
    this.#photos.plan(planned, undefined, input, photos, verdict, edits);
    verdict.withdraw();

    const comparison = new RowComparison(this.context, product.row, Infinity);
    for (const row of [planned, ...edits.inserts].flatMap(({ tree }) => tree)) {
      const difference = this.#claim(row, comparison, input);
      if (difference) return difference;
    }
    // The product's triggers may have added rows of their own.
    const added = comparison.unclaimed.find(
      ({ mapped }) =>
        !this.context.hasTrigger(product.row.mapped) ||
        (isChild(mapped) && (mapped.list ?? mapped.isPhotoList)),
    );
    return added ? { mapped: added.mapped } : this.#otherPhoto(product.row, photos);
  }

  #claim(row: NewRow, comparison: RowComparison, { values, photo }: Input): Difference | undefined {
    const { mapped } = row;
    const isExempt = (column: Column): boolean => {
      const binding = mapped.bindings[mapped.columns.indexOf(column)];
      if (!binding) return isChild(mapped) && column === mapped.via;
      return (
        (photo !== undefined && Boolean(binding.photo ?? binding.lookup?.holdsPhoto)) ||
        !this.#isMadeAlike(binding, row, mapped === this.context.model.product ? values : {})
      );
    };
    const columns = mapped.columns.filter((column) => !isExempt(column));
    // The lookup's row that the values describe is no longer there.
    const lost = columns.find((column) => row.cellAt(column) instanceof NewRow);
    if (lost) return { mapped, column: lost };

    const cells = notesOf(columns, (column) => noteOfCell(mapped, column, row.cellAt(column)));
    const found = comparison.find(mapped, cells);
    if (!('cells' in found)) return found;
    comparison.claim(found);
    const column = comparison.filledSince(found, cells, isExempt);
    return column && { mapped, column };
  }

  /** Times, slugs and the like come out differently each time, unless they were sent. */
  #isMadeAlike(binding: Binding, { mapped }: NewRow, values: Values): boolean {
    const { make, field } = binding;
    if (!make || make === 'today' || binding === this.#guid || (field && isSet(values[field.name])))
      return true;
    return make === 'code' && mapped === this.context.model.product;
  }

  #otherPhoto(product: StoredRow, photos: PhotoReference[]): Difference | undefined {
    const { mapped } = product;
    const [first] = photos;
    if (first && mapped.holdsPhoto && !holdsPhoto(product, first))
      return {
        mapped,
        column: mapped.bindings.find(({ photo, lookup }) => photo ?? lookup?.holdsPhoto)?.column,
      };
    const list = mapped.children.find(
      (child) =>
        child.isPhotoList &&
        !photos.every((photo) => product.rowsOf(child).some((row) => holdsPhoto(row, photo))),
    );
    return list && { mapped: list };
  }
}
