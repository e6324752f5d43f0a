import { NewKey } from '../../database/changes.js';
import { isSet } from '../../mapping/field.js';
import { isChild } from '../../mapping/model.js';
import type { Binding, Column, Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import { photoIdSuffix } from '../../products/stored-photos.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import type { IdReference, NewProductRules, RowOutcome } from '../stored/receipt.js';
import type { ItemRows } from './list-changes.js';
import { NewRow } from './planned-rows.js';
import type { RowKey } from './planned-rows.js';
import type { PlannedProduct } from './planner.js';

export function itemRowsOf({ children }: NewRow): ItemRows {
  const itemRows: ItemRows = new Map();
  for (const row of children) {
    if (!isChild(row.mapped) || !row.mapped.list) continue;
    const rows = itemRows.get(row.mapped) ?? [];
    rows.push(row);
    itemRows.set(row.mapped, rows);
  }
  return itemRows;
}

function isText({ valueType }: Column): boolean {
  return valueType.shown.type === 'string';
}

/** Words the result of a planned row. Keys that the transaction has yet to get stand as tickets. */
export class Outcomes {
  #number: Binding | undefined;
  #rowguid: Binding | undefined;

  constructor(
    private readonly model: Model,
    private readonly isDryRun: boolean,
  ) {
    const { bindings } = model.product;
    this.#number = bindings.find(({ field }) => field?.name === 'productNumber');
    this.#rowguid = bindings.find(({ show }) => show === 'rowguid');
  }

  /** How the result of a new product follows from its row, where the receipt does not list it. */
  get newProductRules(): NewProductRules {
    const code = this.#number?.make === 'code' ? this.#number.column.valueType : undefined;
    return {
      idsAsText: isText(this.model.productKey),
      hasRowguid: this.#rowguid !== undefined,
      codeLength: code && Math.min(code.maxLength ?? Infinity, 100),
    };
  }

  of(
    { row, values }: Row,
    planned: PlannedProduct,
    itemRows: ItemRows,
    changes: boolean,
    warnings?: Remark[],
  ): RowOutcome {
    const { key, stored, isInserted } = planned;
    const outcome = isInserted ? 'inserted' : changes ? 'updated' : 'unchanged';
    const textAt = (binding: Binding | undefined): string | undefined => {
      const value =
        binding && (key instanceof NewRow ? key.cells[binding.index] : stored?.valueAt(binding.column));
      return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
    };
    // Keys and codes that a dry run made up would be taken for real ones.
    if (!stored && this.isDryRun)
      return {
        row,
        outcome,
        productNumber: values.productNumber === undefined ? undefined : textAt(this.#number),
      };
    return {
      row,
      outcome,
      productId: this.#reference(key, this.model.productKey),
      productNumber: textAt(this.#number),
      rowguid: textAt(this.#rowguid),
      photoIds: this.#photoIds(planned),
      childIds: this.#childIds(itemRows),
      warnings,
    };
  }

  #reference(key: RowKey, column: Column): IdReference {
    const known = key instanceof NewRow ? key.wantKey() : key;
    if (known instanceof NewKey)
      return isText(column) ? { ticket: known.ticket, asText: true } : { ticket: known.ticket };
    return column.valueType.fromStored(String(known)) as Id;
  }

  #keyIn(row: StoredRow | NewRow, column: Column, shownAs = column): IdReference[] {
    const cell =
      row instanceof NewRow ? (row.cellAt(column) as RowKey | null | undefined) : row.keyIn(column);
    const key = cell === undefined && row instanceof NewRow ? row : cell;
    return key === null || key === undefined ? [] : [this.#reference(key, shownAs)];
  }

  #photoIds({ key, product, edits, photoRows, photoCount }: PlannedProduct): IdReference[] | undefined {
    const rules = this.model.photos;
    if (!rules || !photoRows) return product?.photos.map(({ photoId }) => photoId);
    const { list, keyedBy } = rules;
    const owner = list ?? this.model.product;
    const column =
      keyedBy === list
        ? list?.madeKey
        : owner.bindings.find(({ lookup }) => keyedBy && lookup === keyedBy)?.column;
    const shownAs = keyedBy?.key[0];
    if (column && list) return photoRows.flatMap((row) => this.#keyIn(row, column, shownAs));
    if (column) {
      const update = edits.updates.find(({ stored, set }) => stored === product?.row && set.has(column));
      const cell =
        key instanceof NewRow
          ? key.cellAt(column)
          : update
            ? update.set.get(column)
            : product?.row.keyIn(column);
      return isSet(cell) ? [this.#reference(cell as RowKey, shownAs ?? column)] : [];
    }

    const id = this.#reference(key, this.model.productKey);
    return Array.from({ length: list ? photoRows.length : Math.min(1, photoCount ?? 0) }, (_, index) => {
      const suffix = photoIdSuffix(rules, index);
      if (!suffix) return id;
      return typeof id === 'object' ? { ...id, suffix } : `${id}${suffix}`;
    });
  }

  #childIds(itemRows: ItemRows): Record<string, IdReference[]> | undefined {
    let ids: Record<string, IdReference[]> | undefined;
    for (const [{ list, madeKey }, rows] of itemRows) {
      if (list && madeKey) (ids ??= {})[list.name] = rows.flatMap((row) => this.#keyIn(row, madeKey));
    }
    return ids;
  }
}
