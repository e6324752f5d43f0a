import type { ProductValues, UniqueField } from '../mapping/fields.js';
import type { Stock } from '../mapping/row.js';
import type { ChangeSet } from './change-set.js';
import type { LiveSchema } from './live-schema.js';
import type { IdentityTable } from './tables.js';

/** The database. It holds no rules: the two engines differ in SQL only. Failures are `CatalogError`s. */
export interface Catalog {
  readonly engine: 'sqlserver' | 'sqlite';

  /** Resolves once the tables are there and can be read. */
  ping(): Promise<void>;
  lookUp(inquiry: Inquiry): Promise<Facts>;
  /** Writes the changes and their receipt in one transaction. With no receipt it is a trial, and rolls back. */
  write(changes: ChangeSet, receipt?: NewReceipt): Promise<void>;

  /** Adds receipts that go with no changes. A chunk that already has one keeps it. */
  addReceipts(receipts: NewReceipt[]): Promise<void>;
  listReceipts(uploadId: string): Promise<ReceiptSummary[]>;
  readReceipt(key: ReceiptKey): Promise<StoredReceipt | undefined>;

  recordImport(record: ImportRecord): Promise<void>;
  /** Ended imports, newest first, from before the given upload. */
  listImports(before: string, limit: number): Promise<ImportRecord[]>;
  importsEndedBefore(time: string, limit: number): Promise<ImportRecord[]>;
  /** Removes an import's record and receipts. */
  forgetImport(uploadId: string): Promise<void>;

  readProducts(query: ProductQuery): Promise<StoredProduct[]>;
  /** For times that the database wrote by its own clock, which need not be on UTC. Both lists are ISO 8601. */
  toUtc(times: string[]): Promise<string[]>;
  readWriteOrder(productIds: number[]): Promise<WriteOrder[]>;
  readPhoto(photoId: number, size: PhotoSize): Promise<StoredPhoto | undefined>;

  /** Checks the next `limit` rows of a table, in key order. */
  findDrift(kind: DriftKind, after: number, limit: number): Promise<DriftWindow>;
  readIdentities(): Promise<Identity[]>;
  setNextIdentity(identity: Identity, next: number): Promise<void>;

  /** Applies the missing migrations and returns their names. */
  migrate(): Promise<string[]>;
  /** Reads the schema as it is, without migrating. */
  describe(): Promise<LiveSchema>;
  close(): Promise<void>;
}

export interface ReceiptKey {
  uploadId: string;
  chunk: number;
  /** Counts the user's retries, from 0. */
  attempt: number;
}

export interface ReceiptSummary extends ReceiptKey {
  summary: string;
}

export interface NewReceipt extends ReceiptSummary {
  results: string;
}

export interface StoredReceipt {
  results: string;
  /** A JSON object of the identities that the transaction got: products by rowguid, photos by hash. */
  identities: string;
}

export interface ImportRecord {
  uploadId: string;
  correlationId: string;
  endedAt: string;
  summary: string;
}

/** What a chunk needs to know before it is planned. Answers refer to texts by their position in these lists. */
export interface Inquiry {
  receipt: ReceiptKey;
  keys: Record<UniqueField, string[]>;
  subcategories: string[];
  photoHashes: string[];
  needsUnits: boolean;
}

export interface Facts {
  hasReceipt: boolean;
  /** Products that already have a name or number, by the database's own collation. */
  holders: { field: UniqueField; position: number; productId: number }[];
  /** Keys that the collation takes as equal to an earlier one in the same list. */
  twins: { field: UniqueField; position: number; first: number }[];
  subcategories: { position: number; category: string }[];
  /** `isGone` when someone has deleted a photo that we once stored. */
  photos: { hash: string; photoId: number; isGone: boolean }[];
  units: string[];
}

export type ProductQuery =
  { ids: number[] } | { after: number; limit: number; search?: string; productNumber?: string };

export interface LinkedPhoto {
  photoId: number;
  fileName: string | null;
  primary: boolean;
}

export interface StoredProduct {
  productId: number;
  rowguid: string;
  /** By the database's clock, whatever its `Z` says. */
  modifiedDate: string;
  values: Required<ProductValues>;
  /** The primary photo first, then in the order in which they were linked. */
  photos: LinkedPhoto[];
  inventory: Stock[];
  /** The row as read, in a form that the engine can compare when it updates. */
  state: string;
}

export interface WriteOrder {
  productId: number;
  /** Counts our writes; 0 for a product that has no record yet. */
  revision: number;
  stamps: string;
}

export type PhotoSize = 'original' | 'thumbnail';

export interface StoredPhoto {
  bytes: Buffer | null;
  fileName: string | null;
}

export type DriftKind = 'noPrimaryPhoto' | 'orphanedPhoto';

export interface DriftWindow {
  checked: number;
  /** The last key that was checked. */
  last: number | null;
  found: number[];
}

export interface Identity {
  table: IdentityTable;
  seed: number;
  increment: number;
  /** The last value handed out; null while the table is new or truncated. */
  last: number | null;
  lowest: number | null;
  highest: number | null;
  /** The range of the column's type. */
  range: [min: number, max: number];
}
