import { deserialise, serialise } from '../stored/format.js';

interface StoredStamps {
  /** For each part of the product (a field, the photos, one location), when its last import was accepted. */
  parts: Record<string, number>;
  /** When the import that created it was accepted, where no GUID of its own says so. */
  createdAt?: number;
  /** When the undo that brought it back was accepted. */
  backAt?: number;
  /** The last upload that matched the product, and its row. */
  last?: { uploadId: string; row: number };
}

/** A product's row in the ledger. */
export interface OrderRecord {
  /** Counts our writes. */
  revision: number;
  stamps: string;
}

/**
 * Keeps imports in the order in which they were accepted, whatever order the queue runs them in. It goes by part,
 * so that a price list and a stock list that overtake each other both take effect.
 */
export class Stamps {
  #stored: StoredStamps;

  /** `createdAt` is 0 where the product itself does not say. */
  constructor(
    readonly record: OrderRecord | undefined,
    private readonly acceptedAt: number,
    private readonly createdAt: number,
  ) {
    this.#stored = record ? deserialise(record.stamps, 'write order') : { parts: {} };
  }

  static ofNewProduct(acceptedAt: number): Stamps {
    const stamps = new Stamps(undefined, acceptedAt, 0);
    stamps.#stored.createdAt = acceptedAt;
    return stamps;
  }

  /** `hasValue` says that the part is filled. With no stamp of its own, it then dates from the product's creation. */
  isOvertaken(part: string, hasValue: boolean): boolean {
    const createdAt = this.#stored.createdAt ?? this.createdAt;
    return (this.#stored.parts[part] ?? (hasValue ? createdAt : 0)) > this.acceptedAt;
  }

  /** An import that was accepted later has created the product, set a part of it or brought it back. */
  get isWantedLater(): boolean {
    const { parts, createdAt = this.createdAt, backAt = 0 } = this.#stored;
    return [createdAt, backAt, ...Object.values(parts)].some((time) => time > this.acceptedAt);
  }

  noteReturn(): void {
    this.#stored.backAt = this.acceptedAt;
  }

  /** Also called for a value that is already right: an earlier import that is still queued must not change it. */
  stamp(part: string): void {
    this.#stored.parts[part] = Math.max(this.acceptedAt, this.#stored.parts[part] ?? 0);
  }

  rowOf(uploadId: string): number | undefined {
    return this.#stored.last?.uploadId === uploadId ? this.#stored.last.row : undefined;
  }

  /** With none, products that have the same history get the same text, which a chunk sends once. */
  noteRow(last: StoredStamps['last']): void {
    this.#stored.last = last;
  }

  serialise(): string {
    return serialise(this.#stored);
  }
}
