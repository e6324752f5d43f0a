import type { StoredReceipt } from '../../database/history.js';
import { giveWay } from '../../in-turns.js';
import { presentPhoto } from '../../products/read.js';
import type { Services } from '../../services.js';
import type { Id } from '../../values/value-type.js';
import type { FieldChange, RowResult } from './schemas.js';
import { LostChunk, readChunk } from '../stored/chunk.js';
import type { Chunk } from '../stored/chunk.js';
import { firstRows } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { openReceipt, receiptKey } from '../stored/receipt.js';
import type { PhotoNote, ProductBefore, RowOutcome } from '../stored/receipt.js';
import type { UndoRow } from '../stored/undo-chunk.js';

export interface ChunkResults extends Pick<Chunk, 'rows' | 'originalCells'> {
  results: RowResult[];
  /** By row. Parsed on demand: only the worker of a later chunk needs them. */
  productsBefore(): Map<number, ProductBefore | undefined>;
}

/** The row in an earlier chunk that describes the product to which a row adds items. */
export interface EarlierLeader extends RowResult {
  before?: ProductBefore;
}

/** With `hasReceipt` false the database is not asked. */
export async function readResults(
  { storage, catalog }: Services,
  manifest: Manifest,
  index: number,
  hasReceipt: boolean,
): Promise<ChunkResults> {
  const [chunk, receipt] = await Promise.all([
    readChunk(storage.blobs, manifest, index).catch((error: unknown) => {
      if (error instanceof LostChunk) return bareChunk(manifest, index);
      throw error;
    }),
    hasReceipt ? catalog.readReceipt(receiptKey(manifest, index)) : undefined,
  ]);
  await giveWay(chunk.rows.length);
  return {
    rows: chunk.rows,
    results: joinResults(manifest, chunk.rows, receipt),
    originalCells: () => chunk.originalCells(),
    productsBefore: () =>
      new Map(
        receipt && openReceipt(manifest, chunk.rows, receipt).rows.map(({ row, before }) => [row, before]),
      ),
  };
}

/** Joins a chunk's rows with its receipt. */
export function joinResults(
  manifest: Manifest,
  rows: UndoRow[],
  receipt: StoredReceipt | undefined,
): RowResult[] {
  const stored = receipt && openReceipt(manifest, rows, receipt);
  const outcomes = new Map(stored?.rows.map((outcome) => [outcome.row, outcome]));
  return rows.map((each): RowResult => {
    const { row, line, ref } = each;
    const undoesRow = each.undo?.row;
    if (each.errors) return { row, line, ref, outcome: 'rejected', errors: each.errors };
    const found = outcomes.get(row);
    if (!found) return { row, line, ref, undoesRow, outcome: 'pending', ...stored?.abandoned };

    const { outcome, productId, productNumber, rowguid, photoIds = [], childIds, errors } = found;
    const warnings = each.warnings ? [...each.warnings, ...(found.warnings ?? [])] : found.warnings;
    if (productId === undefined)
      return { row, line, ref, undoesRow, outcome, productNumber, errors, warnings };
    const changes = changesOf(found);
    return {
      row,
      line,
      ref,
      undoesRow,
      outcome,
      productId,
      productNumber,
      rowguid,
      photoIds,
      childIds,
      changes,
      errors,
      warnings,
    };
  });
}

function changesOf({ changes, photoChange }: RowOutcome<Id>): FieldChange[] | undefined {
  if (!photoChange) return changes;
  const present = ({ photoId, link, ...photo }: PhotoNote<Id>): unknown =>
    photoId === undefined ? { ...photo, link: link ?? undefined } : presentPhoto({ ...photo, photoId, link });
  return [
    ...(changes ?? []),
    { field: 'photos', from: photoChange.from.map(present), to: photoChange.to.map(present) },
  ];
}

/** Stands in for a blob that was lost, so that its rows and their IDs can still be reported. */
function bareChunk(manifest: Manifest, index: number): Chunk {
  const first = firstRows(manifest)[index] ?? 1;
  const length = manifest.chunks[index]?.rows ?? 0;
  const rows = Array.from({ length }, (_, at) => ({ row: first + at, values: { productNumber: '' } }));
  return { rows, originalCells: () => [] };
}
