import { pMapIterable } from 'p-map';
import type { Values } from '../../mapping/field.js';
import type { Services } from '../../services.js';
import type { UndoRow } from '../stored/undo-chunk.js';
import type { Progress } from './progress.js';
import { readResults } from './results.js';
import type { ChunkResults } from './results.js';
import type { RowResult } from './schemas.js';

/** A row as it was sent and as it was read, with what became of it. */
export interface SentRow {
  cells: string[];
  /** Empty for a row that was rejected as it was read. */
  values: Values;
  result: RowResult;
  /** As its chunk has it. */
  stored?: UndoRow;
}

async function readSentRows(services: Services, progress: Progress, index: number): Promise<SentRow[]> {
  const chunk = await readResults(services, progress.manifest, index, progress.receipts[index] !== undefined);
  const cells = chunk.originalCells();
  return chunk.results.map((result, at) => {
    const stored = chunk.rows[at];
    return { cells: cells[at] ?? [], values: stored?.values ?? {}, result, stored };
  });
}

/** A chunk at a time. */
export async function* allRows(services: Services, progress: Progress): AsyncGenerator<SentRow[]> {
  for (const chunk of progress.receipts.keys()) yield readSentRows(services, progress, chunk);
}

/** Without the cells, which would have to be parsed. The next chunk is fetched while one is sent. */
export async function* allResults(services: Services, progress: Progress): AsyncGenerator<RowResult[]> {
  const read = (receipt: unknown, chunk: number): Promise<ChunkResults> =>
    readResults(services, progress.manifest, chunk, receipt !== undefined);
  for await (const { results } of pMapIterable(progress.receipts, read, { concurrency: 2 })) yield results;
}

export async function* rejectedRows(services: Services, progress: Progress): AsyncGenerator<SentRow[]> {
  for (const chunk of progress.receipts.keys()) {
    if (progress.countsOf(chunk).rejected === 0) continue;
    const rows = await readSentRows(services, progress, chunk);
    yield rows.filter(({ result }) => result.outcome === 'rejected');
  }
}
