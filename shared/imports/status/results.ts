import type { StoredReceipt } from '../../database/history.js';
import type { Row } from '../../mapping/row.js';
import type { Services } from '../../services.js';
import type { RowResult } from './schemas.js';
import { LostChunk, readChunk } from '../stored/chunk.js';
import type { Chunk } from '../stored/chunk.js';
import { firstRows } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { openReceipt, receiptKey } from '../stored/receipt.js';
import type { ProductBefore } from '../stored/receipt.js';

export interface ChunkResults extends Pick<Chunk, 'originalCells'> {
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
  return {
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
  rows: Row[],
  receipt: StoredReceipt | undefined,
): RowResult[] {
  const stored = receipt && openReceipt(manifest, rows, receipt);
  const outcomes = new Map(stored?.rows.map((outcome) => [outcome.row, outcome]));
  return rows.map((each): RowResult => {
    const { row, line, ref } = each;
    if (each.errors) return { row, line, ref, outcome: 'rejected', errors: each.errors };
    const found = outcomes.get(row);
    if (!found) return { row, line, ref, outcome: 'pending', ...stored?.abandoned };

    const { outcome, productId, productNumber, rowguid, photoIds = [], childIds, errors } = found;
    const warnings = each.warnings ? [...each.warnings, ...(found.warnings ?? [])] : found.warnings;
    if (productId === undefined) return { row, line, ref, outcome, productNumber, errors, warnings };
    return { row, line, ref, outcome, productId, productNumber, rowguid, photoIds, childIds, warnings };
  });
}

/** Stands in for a blob that was lost, so that its rows and their IDs can still be reported. */
function bareChunk(manifest: Manifest, index: number): Chunk {
  const first = firstRows(manifest)[index] ?? 1;
  const length = manifest.chunks[index]?.rows ?? 0;
  const rows = Array.from({ length }, (_, at) => ({ row: first + at, values: { productNumber: '' } }));
  return { rows, originalCells: () => [] };
}
