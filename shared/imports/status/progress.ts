import type { History, ReceiptSummary } from '../../database/history.js';
import { noCounts } from './schemas.js';
import type { Counts, ImportSummary } from './schemas.js';
import { deserialise } from '../stored/format.js';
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
      if (manifest.chunks[chunk]?.attempt === attempt) this.receipts[chunk] = deserialise(summary, 'receipt');
    }
  }

  static async read(history: History, manifest: Manifest): Promise<Progress> {
    return new Progress(
      manifest,
      manifest.chunks.length > 0 ? await history.listReceipts(manifest.uploadId) : [],
    );
  }

  get openChunks(): number[] {
    return [...this.receipts.keys()].filter((chunk) => !this.receipts[chunk]);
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

  get supersededRows(): number {
    return this.receipts.reduce((sum, receipt) => sum + (receipt?.superseded ?? 0), 0);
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
    const { correlationId, options, acceptedAt, ended, source, error } = this.manifest;
    const { counts } = this;
    const endedAt = ended?.at ?? (this.hasEnded ? this.lastActivity : null);
    const { mode, dryRun } = options;
    return {
      correlationId,
      state: this.#state(counts),
      mode,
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
export function nextInLane({ chunks, lanes }: Manifest, chunk: number): number | undefined {
  for (let next = chunk + lanes; next < chunks.length; next += lanes) {
    if (chunks[next]?.attempt === chunks[chunk]?.attempt) return next;
  }
  return undefined;
}
