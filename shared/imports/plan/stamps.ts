import type { StoredProduct, WriteOrder } from '../../database/catalog.js';
import { deserialise, serialise } from '../stored/format.js';
import { creationStamp } from '../stored/rowguid.js';

interface StoredStamps {
  /** For each part of the product (a field, the photos, one location), when its last import was accepted. */
  parts: Record<string, number>;
  /** The last upload that matched the product, and its row. */
  last?: { uploadId: string; row: number };
}

/**
 * Keeps imports in the order in which they were accepted, whatever order the queue runs them in. It goes by part,
 * so that a price list and a stock list that overtake each other both take effect.
 */
export class Stamps {
  #stored: StoredStamps;
  #createdAt: number;

  constructor(
    private readonly product: StoredProduct,
    private readonly record: WriteOrder | undefined,
    private readonly acceptedAt: number,
  ) {
    this.#stored = record ? deserialise(record.stamps, 'write order') : { parts: {} };
    this.#createdAt = creationStamp(product.rowguid);
  }

  /** `hasValue` says that the part is filled. With no stamp of its own, it then dates from the product's creation. */
  isOvertaken(part: string, hasValue: boolean): boolean {
    return (this.#stored.parts[part] ?? (hasValue ? this.#createdAt : 0)) > this.acceptedAt;
  }

  /** Also called for a value that is already right: an earlier import that is still queued must not change it. */
  stamp(part: string): void {
    this.#stored.parts[part] = Math.max(this.acceptedAt, this.#stored.parts[part] ?? 0);
  }

  rowOf(uploadId: string): number | undefined {
    return this.#stored.last?.uploadId === uploadId ? this.#stored.last.row : undefined;
  }

  noteRow(uploadId: string, row: number): void {
    this.#stored.last = { uploadId, row };
  }

  toRecord(): WriteOrder {
    return {
      productId: this.product.productId,
      revision: this.record?.revision ?? 0,
      stamps: serialise(this.#stored),
    };
  }
}
