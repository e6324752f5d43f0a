import type { Catalog } from '../../database/catalog.js';
import type { Change } from '../../database/changes.js';
import type { NewReceipt } from '../../database/history.js';
import type { LiveSchema } from '../../database/schema.js';
import type { Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import type { Manifest } from '../stored/manifest.js';
import type { ReceiptResults, RowOutcome } from '../stored/receipt.js';

export interface PlanJob {
  /** A plan only reads. */
  catalog: Pick<Catalog, 'find' | 'readKeys' | 'readBytes' | 'toUtc' | 'readReceipt' | 'lacking'>;
  model: Model;
  manifest: Manifest;
  chunk: number;
  /** It is read at most once for a chunk, and only by plans that remove or restore rows. */
  liveSchema(): Promise<LiveSchema>;
}

/** One transaction. A planner gives undefined in its place when the chunk already has its receipt. */
export interface ChunkPlan {
  changes: Change[];
  /** One outcome for each row that was planned. */
  results: ReceiptResults;
  journal?: NewReceipt['journal'];
}

export function rejected({ row }: Row, errors: Remark[]): RowOutcome {
  return { row, outcome: 'rejected', errors };
}
