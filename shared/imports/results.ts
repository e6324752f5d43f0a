import type { Row } from '../product/row.js';
import type { Services } from '../services.js';
import type { RowResult } from './status-schemas.js';
import { LostChunk, readChunk } from './stored/chunk.js';
import type { Chunk } from './stored/chunk.js';
import { deserialise } from './stored/format.js';
import { firstRows } from './stored/manifest.js';
import type { Manifest } from './stored/manifest.js';
import { receiptKey } from './stored/receipt.js';
import type { ReceiptResults, RowOutcome } from './stored/receipt.js';

export interface ChunkResults extends Pick<Chunk, 'originalCells'> {
  results: RowResult[];
}

/** Joins a chunk's rows with its receipt. With `hasReceipt` false the database is not asked. */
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
  const { rows = [], abandoned } = receipt ? deserialise<ReceiptResults>(receipt.results, 'receipt') : {};
  const outcomes = new Map(rows.map((outcome) => [outcome.row, outcome]));
  const identities = parseIdentities(receipt?.identities ?? '{}');

  const results = chunk.rows.map((row): RowResult => {
    const known = { row: row.row, line: row.line, ref: row.ref };
    const outcome = outcomes.get(row.row);
    if (outcome) return { ...known, ...resolve(outcome, identities), warnings: warningsOf(row, outcome) };
    if (row.errors) return { ...known, outcome: 'rejected', errors: row.errors };
    return { ...known, outcome: 'pending', ...abandoned };
  });
  return { results, originalCells: () => chunk.originalCells() };
}

/** SQL Server writes a rowguid in upper case. */
function parseIdentities(json: string): Record<string, number> {
  return JSON.parse(json.toLowerCase()) as Record<string, number>;
}

function resolve({ photos = [], ...outcome }: RowOutcome, identities: Record<string, number>): RowResult {
  if (outcome.rowguid === undefined) return outcome;
  // In a dry run, a photo that would be new has no identity.
  const photoIds = photos.flatMap((photo) => (typeof photo === 'number' ? photo : (identities[photo] ?? [])));
  const { row, productId = identities[outcome.rowguid], productNumber, rowguid } = outcome;
  return { row, outcome: outcome.outcome, productId, productNumber, rowguid, photoIds };
}

function warningsOf(row: Row, outcome: RowOutcome): RowResult['warnings'] {
  return row.warnings && outcome.warnings
    ? [...row.warnings, ...outcome.warnings]
    : (row.warnings ?? outcome.warnings);
}

/** Stands in for a blob that was lost, so that its rows can still be reported. */
function bareChunk(manifest: Manifest, index: number): Chunk {
  const first = firstRows(manifest)[index] ?? 1;
  const rows = Array.from({ length: manifest.chunks[index]?.rows ?? 0 }, (_, at) => ({
    row: first + at,
    values: {},
  }));
  return { rows, originalCells: () => [] };
}
