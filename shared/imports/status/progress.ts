import type { History, ReceiptSummary } from '../../database/history.js';
import { noCounts } from './schemas.js';
import type { Counts, ImportSummary } from './schemas.js';
import { deserialise } from '../stored/format.js';
import { runOrder } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import type { ReceiptTotals } from '../stored/receipt.js';

/** An import's manifest held against its receipts. */
export class Progress {
  /** For each chunk, the totals of the receipt that counts, if there is one yet. */
  readonly receipts: (ReceiptTotals | undefined)[];

  constructor(
    readonly manifest: Manifest,
    receipts: ReceiptSummary[] = [],
  ) {
    this.receipts = manifest.chunks.map(() => undefined);
    for (const { chunk, attempt, summary } of receipts) {
      if (manifest.chunks[chunk]?.attempt !== attempt) continue;
      const totals = deserialise<ReceiptTotals>(summary, 'receipt');
      this.receipts[chunk] = { ...totals, counts: { ...noCounts(), ...totals.counts } };
    }
  }

  static async read(history: History, manifest: Manifest): Promise<Progress> {
    return new Progress(
      manifest,
      manifest.chunks.length > 0 ? await history.listReceipts(manifest.uploadId) : [],
    );
  }

  /** In the order in which they are run. */
  get openChunks(): number[] {
    return runOrder(this.manifest).filter((chunk) => !this.receipts[chunk]);
  }

  /** The first open chunk of each lane. The others are queued as their turn comes. */
  get dueChunks(): number[] {
    const firstOfLane = new Map<number, number>();
    for (const chunk of this.openChunks.reverse()) firstOfLane.set(chunk % this.manifest.lanes, chunk);
    return [...firstOfLane.values()].sort((a, b) => a - b);
  }

  get lastActivity(): string {
    return this.receipts.reduce(
      (latest, receipt) => (receipt && receipt.at > latest ? receipt.at : latest),
      this.manifest.acceptedAt,
    );
  }

  sumOf(
    rows: 'superseded' | 'largeChanges' | 'newKeys' | 'ignoredIds' | 'photosNotFound' | 'photosNotFetched',
  ): number {
    return this.receipts.reduce((sum, receipt) => sum + (receipt?.[rows] ?? 0), 0);
  }

  hasFailed(chunk: number): boolean {
    const { counts, hasFailed = false } = this.receipts[chunk] ?? {};
    return hasFailed || Boolean(counts?.failed);
  }

  countsOf(chunk: number): Counts {
    const { rows = 0, rejected = 0 } = this.manifest.chunks[chunk] ?? {};
    return this.receipts[chunk]?.counts ?? { ...noCounts(), total: rows, pending: rows - rejected, rejected };
  }

  get counts(): Counts {
    if (this.manifest.ended) return this.manifest.ended.counts;
    const sum = noCounts();
    for (const chunk of this.receipts.keys()) {
      for (const [key, count] of Object.entries(this.countsOf(chunk))) sum[key as keyof Counts] += count;
    }
    return sum;
  }

  get hasEnded(): boolean {
    return this.manifest.ended !== undefined || this.receipts.every(Boolean);
  }

  get summary(): ImportSummary {
    const { correlationId, options, acceptedAt, ended, source, error, undoes } = this.manifest;
    const { counts } = this;
    const endedAt = ended?.at ?? (this.hasEnded ? this.lastActivity : null);
    const { mode, dryRun } = options;
    return {
      correlationId,
      state: this.#state(counts),
      mode: undoes ? 'undo' : mode,
      undoes: undoes?.correlationId,
      dryRun,
      acceptedAt,
      endedAt,
      source,
      counts,
      error,
    };
  }

  #state(counts: Counts): ImportSummary['state'] {
    if (!this.hasEnded) return this.receipts.some(Boolean) ? 'running' : 'queued';
    if (counts.canceled > 0) return 'canceled';
    return counts.failed > 0 || this.manifest.error ? 'failed' : 'completed';
  }
}

/** The chunk that follows in the same lane. After a retry, only the retried chunks are in the lanes. */
export function nextInLane({ chunks, lanes, isReversed }: Manifest, chunk: number): number | undefined {
  const step = isReversed ? -lanes : lanes;
  for (let next = chunk + step; chunks[next]; next += step) {
    if (chunks[next]?.attempt === chunks[chunk]?.attempt) return next;
  }
  return undefined;
}
