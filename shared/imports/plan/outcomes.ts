import { NewKey } from '../../database/changes.js';
import { isSet } from '../../mapping/field.js';
import { isChild } from '../../mapping/model.js';
import type { Binding, Child, Column, Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import { photoIdSuffix } from '../../products/stored-photos.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import type { IdReference, NewProductRules, RowOutcome } from '../stored/receipt.js';
import { productGuidOf } from './cells.js';
import { groupBy } from './changes/inserts.js';
import type { ItemRows } from './lists/list-changes.js';
import { NewRow } from './planned-rows.js';
import type { PlannedProduct, RowKey } from './planned-rows.js';

const noItemRows: ItemRows = new Map();

export function itemRowsOf({ children }: NewRow): ItemRows {
  if (children.length === 0) return noItemRows;
  const items = children.filter(({ mapped }) => isChild(mapped) && mapped.list);
  return groupBy(items, ({ mapped }) => mapped as Child);
}

function isText({ valueType }: Column): boolean {
  return valueType.shown.type === 'string';
}

function asText(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : undefined;
}

export function referenceTo(key: RowKey, column: Column): IdReference {
  const known = key instanceof NewRow ? key.wantKey() : key;
  if (known instanceof NewKey)
    return isText(column) ? { ticket: known.ticket, asText: true } : { ticket: known.ticket };
  return column.valueType.fromStored(String(known)) as Id;
}

export function withSuffix(id: IdReference, suffix: string): IdReference {
  if (!suffix) return id;
  return typeof id === 'object' ? { ...id, suffix } : `${id}${suffix}`;
}

/** Words the result of a planned row. Keys that the transaction has yet to get stand as tickets. */
export class Outcomes {
  #number: Binding | undefined;
  #rowguid: Binding | undefined;
  /** In a row of the photo list, or of the product if there is none, the column that holds the photo's key. */
  #photoColumn: Column | undefined;

  constructor(
    private readonly model: Model,
    private readonly isDryRun: boolean,
  ) {
    const { bindings } = model.product;
    this.#number = bindings.find(({ field }) => field?.name === 'productNumber');
    this.#rowguid = [productGuidOf(model)].find((guid) => guid?.show === 'rowguid');
    const { list, keyedBy } = model.photos ?? {};
    const link = (list?.bindings ?? bindings).find(({ lookup }) => keyedBy && lookup === keyedBy);
    this.#photoColumn = keyedBy === list ? list?.madeKey : link?.column;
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
    const update = changes ? planned.edits.updates.find((each) => each.stored === stored) : undefined;
    const textAt = (binding: Binding | undefined): string | undefined => {
      if (!binding) return undefined;
      if (key instanceof NewRow) return asText(key.cells[binding.index]);
      return asText(
        update?.set.has(binding.column) ? update.set.get(binding.column) : stored?.valueAt(binding.column),
      );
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
      productId: referenceTo(key, this.model.productKey),
      productNumber: textAt(this.#number),
      rowguid: textAt(this.#rowguid),
      photoIds: this.#photoIds(planned),
      childIds: this.#childIds(itemRows),
      warnings,
    };
  }

  /** Of a product that comes or goes as a whole. */
  whole(
    { row }: Row,
    outcome: RowOutcome['outcome'],
    product: StoredRow,
    productId: IdReference,
  ): RowOutcome {
    const textAt = (binding: Binding | undefined): string | undefined =>
      asText(binding && product.valueAt(binding.column));
    return { row, outcome, productId, productNumber: textAt(this.#number), rowguid: textAt(this.#rowguid) };
  }

  #keysIn(rows: (StoredRow | NewRow)[], column: Column, shownAs = column): IdReference[] {
    const keys = rows.map((row) =>
      row instanceof NewRow ? ((row.cellAt(column) as RowKey | undefined) ?? row) : row.keyIn(column),
    );
    return keys.filter(isSet).map((key) => referenceTo(key, shownAs));
  }

  #photoIds({ key, product, edits, photoRows, photoCount }: PlannedProduct): IdReference[] | undefined {
    const rules = this.model.photos;
    if (!rules || !photoRows) return product?.photos.map(({ photoId }) => photoId);
    const [column, shownAs] = [this.#photoColumn, rules.keyedBy?.key[0]];
    if (column && rules.list) return this.#keysIn(photoRows, column, shownAs);
    if (column) {
      const update = edits.updates.find(({ stored, set }) => stored === product?.row && set.has(column));
      const stored = update ? update.set.get(column) : product?.row.keyIn(column);
      const cell = key instanceof NewRow ? key.cellAt(column) : stored;
      return isSet(cell) ? [referenceTo(cell as RowKey, shownAs ?? column)] : [];
    }

    const id = referenceTo(key, this.model.productKey);
    const length = rules.list ? photoRows.length : Math.min(1, photoCount ?? 0);
    return Array.from({ length }, (_, index) => withSuffix(id, photoIdSuffix(rules, index)));
  }

  #childIds(itemRows: ItemRows): Record<string, IdReference[]> | undefined {
    let ids: Record<string, IdReference[]> | undefined;
    for (const [{ list, madeKey }, rows] of itemRows) {
      if (list && madeKey) (ids ??= {})[list.name] = this.#keysIn(rows, madeKey);
    }
    return ids;
  }
}
