import type { NewReceipt, ReceiptKey, StoredReceipt } from '../../database/history.js';
import type { Values } from '../../mapping/field.js';
import type { Remark, Row } from '../../mapping/row.js';
import type { Id } from '../../values/value-type.js';
import { noCounts } from '../status/schemas.js';
import type { Counts } from '../status/schemas.js';
import { upgradeResults } from './format-1.js';
import type { ResultsOfFormat1 } from './format-1.js';
import { deserialiseUpTo, serialise, serialiseAs } from './format.js';
import type { Manifest } from './manifest.js';
import { rowguidMaker } from './rowguid.js';
import { generatedCode } from './upload-id.js';

/** A product as the import found it, for the version check of its further rows in later chunks. */
export interface ProductBefore {
  versions: string[];
  /** The items that the product's first row left alone. */
  lists: Values;
  /** That row had a version, which also speaks for further rows that have none. */
  wasChecked: boolean;
}

/** A key, or the ticket under which the transaction adds it to the receipt. */
export type IdReference = Id | { ticket: number; asText?: true; suffix?: string };

/** What became of a row in the worker. */
export interface RowOutcome<Key = IdReference> {
  row: number;
  outcome: 'inserted' | 'updated' | 'unchanged' | 'rejected';
  productId?: Key;
  productNumber?: string;
  rowguid?: string;
  photoIds?: Key[];
  childIds?: Record<string, Key[]>;
  errors?: Remark[];
  warnings?: Remark[];
  before?: ProductBefore;
}

/** Why a chunk's valid rows were not written. A chunk is one transaction, so it holds for all of them. */
export interface Abandonment {
  outcome: 'failed' | 'canceled';
  errors?: Remark[];
}

/** How the outcome of a row that simply became a new product follows from the row and its key. */
export interface NewProductRules {
  idsAsText: boolean;
  hasRowguid: boolean;
  /** Set where a product that is sent with no number gets one. */
  codeLength?: number;
}

export interface ReceiptResults<Key = IdReference> {
  /** As stored, this leaves out the outcomes that follow from `newProducts`. */
  rows: RowOutcome<Key>[];
  newProducts?: NewProductRules;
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

function numberOfNew(
  { uploadId }: Manifest,
  { row, values }: Row,
  { codeLength }: NewProductRules,
): string | undefined {
  const given = values.productNumber;
  if (typeof given === 'string' || typeof given === 'number') return String(given);
  return codeLength === undefined ? undefined : generatedCode(uploadId, row, codeLength);
}

/** `rows` are those that the outcomes are about, in the same order. */
export function newReceipt(
  manifest: Manifest,
  chunk: number,
  results: ReceiptResults,
  rows: Row[] = [],
): NewReceipt {
  const { rows: total = 0, rejected = 0 } = manifest.chunks[chunk] ?? {};
  const counts = { ...noCounts(), total, rejected };
  for (const { outcome } of results.rows) counts[outcome]++;
  if (results.abandoned) counts[results.abandoned.outcome] = total - rejected;
  const superseded = results.rows.filter(({ warnings }) =>
    warnings?.some(({ code }) => code === 'superseded'),
  ).length;
  const totals: ReceiptTotals = { at: new Date().toISOString(), counts, superseded };

  const { newProducts } = results;
  const rowguidOf = rowguidMaker(manifest);
  const followsFromRow = (
    { row, productId, productNumber, rowguid, photoIds, childIds, warnings }: RowOutcome,
    at: number,
  ): boolean =>
    typeof productId === 'object' &&
    productId.ticket === row &&
    !(photoIds?.length || childIds || warnings) &&
    (rowguid === undefined || rowguid === rowguidOf(row)) &&
    productNumber === (rows[at] && newProducts && numberOfNew(manifest, rows[at], newProducts));
  const listed = results.rows.filter((outcome, at) => !followsFromRow(outcome, at));
  return {
    ...receiptKey(manifest, chunk),
    summary: serialise(totals),
    results: serialiseAs(2, { ...results, rows: listed }),
  };
}

/** The outcome of each of the chunk's rows that has one, with the keys in place of their tickets. */
export function openReceipt(manifest: Manifest, rows: Row[], receipt: StoredReceipt): ReceiptResults<Id> {
  const { format, value } = deserialiseUpTo(2, receipt.results, 'receipt');
  if (format === 1) return upgradeResults(manifest, rows, value as ResultsOfFormat1, receipt.identities);
  const { rows: listed, newProducts, abandoned } = value as ReceiptResults;
  const keys = JSON.parse(receipt.identities) as Record<number, string>;

  // In a dry run, a row that would be new has no key.
  function resolve(reference: IdReference): Id[] {
    if (typeof reference !== 'object') return [reference];
    const { ticket, asText, suffix = '' } = reference;
    const key = keys[ticket];
    if (key === undefined) return [];
    return [asText || suffix || !Number.isSafeInteger(Number(key)) ? key + suffix : Number(key)];
  }
  const outcomes = listed.map(({ productId, photoIds, childIds, ...rest }): RowOutcome<Id> => ({
    ...rest,
    productId: productId === undefined ? undefined : resolve(productId)[0],
    photoIds: photoIds?.flatMap(resolve),
    childIds:
      childIds &&
      Object.fromEntries(Object.entries(childIds).map(([list, ids]) => [list, ids.flatMap(resolve)])),
  }));

  const rowguidOf = rowguidMaker(manifest);
  const isListed = new Set(listed.map(({ row }) => row));
  for (const each of rows) {
    const { row } = each;
    if (!newProducts || isListed.has(row) || keys[row] === undefined) continue;
    const [productId] = resolve({ ticket: row, asText: newProducts.idsAsText || undefined });
    const rowguid = newProducts.hasRowguid ? rowguidOf(row) : undefined;
    outcomes.push({
      row,
      outcome: 'inserted',
      productId,
      productNumber: numberOfNew(manifest, each, newProducts),
      rowguid,
    });
  }
  return { rows: outcomes, abandoned };
}
