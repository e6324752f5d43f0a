import type { NewReceipt, ReceiptKey, StoredReceipt } from '../../database/history.js';
import { isSet } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import type { PhotoReference, Remark, Row } from '../../mapping/row.js';
import type { StoredPhoto } from '../../products/stored-photos.js';
import type { Id } from '../../values/value-type.js';
import { hasWarning } from '../status/result-tools.js';
import { noCounts } from '../status/schemas.js';
import type { Counts, FieldChange } from '../status/schemas.js';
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

/** A product's ticket is its row number, and those of all other rows are above this. */
export const firstOtherTicket = 2_000_000;

/** A key, or the ticket under which the transaction adds it to the receipt. */
export type IdReference = Id | { ticket: number; asText?: true; suffix?: string };

export interface PhotoNote<Key = IdReference> extends Omit<StoredPhoto, 'row' | 'photoId'> {
  /** Missing where a dry run would add the photo. */
  photoId?: Key;
}

/** What became of a row in the worker. */
export interface RowOutcome<Key = IdReference> {
  row: number;
  outcome: 'inserted' | 'updated' | 'unchanged' | 'deleted' | 'rejected';
  productId?: Key;
  productNumber?: string;
  rowguid?: string;
  photoIds?: Key[];
  childIds?: Record<string, Key[]>;
  /** Of all fields but the photos. */
  changes?: FieldChange[];
  photoChange?: Record<'from' | 'to', PhotoNote<Key>[]>;
  /** Those of a new product, where its row does not tell. An undo holds the product against them. */
  settledPhotos?: PhotoReference[];
  /** Fields whose empty cells kept a value. Only their count is stored. */
  kept?: string[];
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
  rows: RowOutcome<Key>[];
  newProducts?: NewProductRules;
  abandoned?: Abandonment;
  /** The database would not let an undo remove or restore lookup rows. */
  leftLookups?: boolean;
}

/** As stored, `rows` leaves out the outcomes that follow from `newProducts`. */
interface StoredResults extends ReceiptResults {
  /** For those of them that have photos: the row, and then its photos. */
  photos?: [row: number, ...photos: IdReference[]][];
}

export interface ReceiptTotals {
  at: string;
  counts: Counts;
  /** Rows that a later import had overtaken. */
  superseded: number;
  largeChanges?: number;
  newKeys?: number;
  /** Rows that came with a product's ID, and became another product. */
  ignoredIds?: number;
  /** By field: the stored values that empty cells left as they were. */
  kept?: Record<string, number>;
  /** Rows that name a photo which neither the upload nor the product has. */
  photosNotFound?: number;
  photosNotFetched?: number;
  leftLookups?: boolean;
  /** It tells of a chunk that has no rows to count. */
  hasFailed?: boolean;
  /** All that an undo needs was noted. Releases up to 0.3.0 noted nothing. */
  isJournaled?: boolean;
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
  const warnedOf = (wanted: string): number => results.rows.filter((row) => hasWarning(row, wanted)).length;
  const totals: ReceiptTotals = {
    at: new Date().toISOString(),
    counts,
    superseded: warnedOf('superseded'),
    largeChanges: warnedOf('large_change') || undefined,
    newKeys: warnedOf('new_key') || undefined,
    ignoredIds: warnedOf('id_ignored') || undefined,
    kept: countKept(results.rows),
    photosNotFound: warnedOf('photo_not_found') || undefined,
    photosNotFetched: warnedOf('photo_not_fetched') || undefined,
    leftLookups: results.leftLookups,
    hasFailed: results.abandoned?.outcome === 'failed' || undefined,
    isJournaled: true,
  };

  return {
    ...receiptKey(manifest, chunk),
    summary: serialise(totals),
    results: serialiseAs(2, compact(manifest, results, rows)),
  };
}

function countKept(rows: RowOutcome[]): ReceiptTotals['kept'] {
  const counts = new Map<string, number>();
  for (const { kept } of rows)
    for (const field of kept ?? []) counts.set(field, (counts.get(field) ?? 0) + 1);
  return counts.size > 0 ? Object.fromEntries(counts) : undefined;
}

function compact(manifest: Manifest, results: ReceiptResults, rows: Row[]): StoredResults {
  const { newProducts } = results;
  const listed: RowOutcome[] = [];
  const photos: StoredResults['photos'] = [];
  for (const [at, outcome] of results.rows.entries()) {
    const { row, productId, productNumber, photoIds, childIds, warnings, settledPhotos } = outcome;
    const hasMoreToSay = childIds ?? warnings ?? settledPhotos;
    const isNew = typeof productId === 'object' && productId.ticket === row && !hasMoreToSay;
    const sent = rows[at];
    if (!isNew || !sent || !newProducts || productNumber !== numberOfNew(manifest, sent, newProducts))
      listed.push(outcome.kept ? { ...outcome, kept: undefined } : outcome);
    else if (photoIds?.length) photos.push([row, ...photoIds]);
  }
  return { ...results, rows: listed, photos };
}

/** The outcome of each of the chunk's rows that has one, with the keys in place of their tickets. */
export function openReceipt(manifest: Manifest, rows: Row[], receipt: StoredReceipt): ReceiptResults<Id> {
  const { format, value } = deserialiseUpTo(2, receipt.results, 'receipt');
  if (format === 1) return upgradeResults(manifest, rows, value as ResultsOfFormat1, receipt.identities);
  const { rows: listed, photos = [], newProducts, abandoned } = value as StoredResults;
  const keys = JSON.parse(receipt.identities) as Record<number, string>;

  function resolve(reference: IdReference | undefined): Id | undefined {
    if (typeof reference !== 'object') return reference;
    const { ticket, asText, suffix = '' } = reference;
    const key = keys[ticket];
    if (key === undefined) return undefined;
    return asText || suffix || !Number.isSafeInteger(Number(key)) ? key + suffix : Number(key);
  }
  // In a dry run, a row that would be new has no key.
  const resolveAll = (references: IdReference[]): Id[] => references.map(resolve).filter(isSet);
  const resolvePhotos = (notes: PhotoNote[]): PhotoNote<Id>[] =>
    notes.map((note) => ({ ...note, photoId: resolve(note.photoId) }));

  const hasTickets = receipt.results.includes('"ticket":');
  const outcomes = listed.map((outcome): RowOutcome<Id> => {
    if (!hasTickets) return outcome as RowOutcome<Id>;
    const lists = Object.entries(outcome.childIds ?? {}).map(([list, ids]): [string, Id[]] => [
      list,
      resolveAll(ids),
    ]);
    const [productId, photoIds] = [
      resolve(outcome.productId),
      outcome.photoIds && resolveAll(outcome.photoIds),
    ];
    const childIds = outcome.childIds && Object.fromEntries(lists);
    const change = outcome.photoChange;
    const photoChange = change && { from: resolvePhotos(change.from), to: resolvePhotos(change.to) };
    return { ...outcome, productId, photoIds, childIds, photoChange };
  });
  if (!newProducts) return { rows: outcomes, abandoned };

  const rowguidOf = rowguidMaker(manifest);
  const isListed = new Set(listed.map(({ row }) => row));
  const photosOf = new Map(photos.map((entry) => [entry[0], entry.slice(1)]));
  for (const each of rows) {
    const { row } = each;
    const productId = isListed.has(row)
      ? undefined
      : resolve({ ticket: row, asText: newProducts.idsAsText || undefined });
    if (productId === undefined) continue;
    const productNumber = numberOfNew(manifest, each, newProducts);
    const rowguid = newProducts.hasRowguid ? rowguidOf(row) : undefined;
    outcomes.push({
      row,
      outcome: 'inserted',
      productId,
      productNumber,
      rowguid,
      photoIds: resolveAll(photosOf.get(row) ?? []),
    });
  }
  return { rows: outcomes, abandoned };
}

/** The keys of the products that a chunk of format 2 inserted. It needs none of the chunk's rows. */
export function insertedKeys({ results, identities }: StoredReceipt): string[] {
  const { rows } = deserialiseUpTo(2, results, 'receipt').value as StoredResults;
  const made = Object.entries(JSON.parse(identities) as Record<string, string>);
  return [
    ...made.flatMap(([ticket, key]) => (Number(ticket) < firstOtherTicket ? key : [])),
    ...rows.flatMap(({ outcome, productId }) =>
      outcome === 'inserted' && typeof productId !== 'object' ? String(productId) : [],
    ),
  ];
}
