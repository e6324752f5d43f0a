import type { NewReceipt, ReceiptKey } from '../../database/catalog.js';
import type { PhotoKey } from '../../database/change-set.js';
import type { Remark, Stock } from '../../mapping/row.js';
import { noCounts } from '../status/schemas.js';
import type { Counts } from '../status/schemas.js';
import { serialise } from './format.js';
import type { Manifest } from './manifest.js';
import { rowguidMaker } from './rowguid.js';

/** A product as the import found it, for the version check of its stock rows in later chunks. */
export interface ProductBefore {
  versions: string[];
  /** The stock that the product's first row left alone. */
  inventory: Stock[];
  /** That row had a version, which also speaks for further rows that have none. */
  wasChecked: boolean;
}

/** What became of a row in the worker. New identities are not in it: the transaction adds those to the receipt. */
export interface RowOutcome {
  row: number;
  outcome: 'inserted' | 'updated' | 'unchanged' | 'rejected';
  productId?: number;
  productNumber?: string;
  rowguid?: string;
  photos?: PhotoKey[];
  errors?: Remark[];
  warnings?: Remark[];
  before?: ProductBefore;
}

/** Why a chunk's valid rows were not written. A chunk is one transaction, so it holds for all of them. */
export interface Abandonment {
  outcome: 'failed' | 'canceled';
  errors?: Remark[];
}

export interface ReceiptResults {
  /** As stored, this leaves out the rows that simply became new products. Their identities say it all. */
  rows: RowOutcome[];
  /** The IDs, by hash, of the chunk's images that were in the catalog before. */
  knownPhotos?: Record<string, number>;
  abandoned?: Abandonment;
}

export interface ReceiptTotals {
  at: string;
  counts: Counts;
  /** Rows that a later import had overtaken. */
  superseded: number;
}

export function receiptKey({ uploadId, chunks }: Manifest, chunk: number): ReceiptKey {
  return { uploadId, chunk, attempt: chunks[chunk]?.attempt ?? 0 };
}

export function newReceipt(manifest: Manifest, chunk: number, results: ReceiptResults): NewReceipt {
  const { rows = 0, rejected = 0 } = manifest.chunks[chunk] ?? {};
  const counts = { ...noCounts(), total: rows, rejected };
  for (const { outcome } of results.rows) counts[outcome]++;
  if (results.abandoned) counts[results.abandoned.outcome] = rows - rejected;
  const superseded = results.rows.filter(({ warnings }) =>
    warnings?.some(({ code }) => code === 'superseded'),
  ).length;
  const totals: ReceiptTotals = { at: new Date().toISOString(), counts, superseded };
  const rowguidOf = rowguidMaker(manifest);
  const listed = results.rows.filter(({ row, rowguid }) => rowguid !== rowguidOf(row));
  return {
    ...receiptKey(manifest, chunk),
    summary: serialise(totals),
    results: serialise({ ...results, rows: listed }),
  };
}
