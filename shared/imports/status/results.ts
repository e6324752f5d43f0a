import type { StoredReceipt } from '../../database/catalog.js';
import type { PhotoKey } from '../../database/change-set.js';
import type { Row } from '../../mapping/row.js';
import type { Services } from '../../services.js';
import type { RowResult } from './schemas.js';
import { LostChunk, readChunk } from '../stored/chunk.js';
import type { Chunk } from '../stored/chunk.js';
import { deserialise } from '../stored/format.js';
import { firstRows } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { receiptKey } from '../stored/receipt.js';
import type { ProductBefore, ReceiptResults, RowOutcome } from '../stored/receipt.js';
import { rowguidMaker } from '../stored/rowguid.js';
import { generatedProductNumber } from '../stored/upload-id.js';

export interface ChunkResults extends Pick<Chunk, 'originalCells'> {
  results: RowResult[];
  /** By row. Parsed on demand: only the worker of a later chunk needs them. */
  productsBefore(): Map<number, ProductBefore | undefined>;
}

/** The row in an earlier chunk that describes the product to which a row adds stock. */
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
    productsBefore: () => new Map(resultsIn(receipt).rows.map(({ row, before }) => [row, before])),
  };
}

function resultsIn(receipt: StoredReceipt | undefined): ReceiptResults {
  return receipt ? deserialise<ReceiptResults>(receipt.results, 'receipt') : { rows: [] };
}

/** Joins a chunk's rows with its receipt. */
export function joinResults(
  manifest: Manifest,
  rows: Row[],
  receipt: StoredReceipt | undefined,
): RowResult[] {
  const stored = resultsIn(receipt);
  const listed = new Map(stored.rows.map((outcome) => [outcome.row, outcome]));
  // SQL Server writes a rowguid in upper case.
  const identities = JSON.parse(receipt?.identities.toLowerCase() ?? '{}') as Record<string, number>;
  const rowguidOf = rowguidMaker(manifest);

  // In a dry run, a photo that would be new has no identity.
  const photoIdsOf = (photos: PhotoKey[] = []): number[] =>
    photos.flatMap((photo) =>
      typeof photo === 'number' ? photo : (identities[photo] ?? stored.knownPhotos?.[photo] ?? []),
    );

  /** A row that the receipt does not list is a new product if the transaction got an identity for its rowguid. */
  function newProduct({ row, values, photos }: Row): RowOutcome | undefined {
    const rowguid = rowguidOf(row);
    if (identities[rowguid] === undefined) return undefined;
    const productNumber = values.productNumber?.toString() ?? generatedProductNumber(manifest.uploadId, row);
    return { row, outcome: 'inserted', productNumber, rowguid, photos: photos?.map(({ hash }) => hash) };
  }

  return rows.map((each): RowResult => {
    const { row, line, ref } = each;
    if (each.errors) return { row, line, ref, outcome: 'rejected', errors: each.errors };
    const found = listed.get(row) ?? newProduct(each);
    if (!found) return { row, line, ref, outcome: 'pending', ...stored.abandoned };

    const { outcome, productNumber, rowguid, errors } = found;
    const warnings = each.warnings ? [...each.warnings, ...(found.warnings ?? [])] : found.warnings;
    if (rowguid === undefined) return { row, line, ref, outcome, productNumber, errors, warnings };
    const productId = found.productId ?? identities[rowguid];
    return {
      row,
      line,
      ref,
      outcome,
      productId,
      productNumber,
      rowguid,
      photoIds: photoIdsOf(found.photos),
      warnings,
    };
  });
}

/** Stands in for a blob that was lost, so that its rows and their IDs can still be reported. */
function bareChunk(manifest: Manifest, index: number): Chunk {
  const first = firstRows(manifest)[index] ?? 1;
  const length = manifest.chunks[index]?.rows ?? 0;
  const rows = Array.from({ length }, (_, at) => ({ row: first + at, values: { productNumber: '' } }));
  return { rows, originalCells: () => [] };
}
