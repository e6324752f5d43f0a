import type { Log } from '../../log.js';
import type { Services } from '../../services.js';
import type { BlobEntry } from '../../storage/blobs.js';
import { stagingLimitMs } from '../accept/staging.js';
import { closeIfFinished } from '../close.js';
import { settleCancel } from '../control.js';
import { Progress } from '../progress.js';
import { blobNames } from '../stored/blob-names.js';
import type { OpenImport } from '../stored/blob-names.js';
import { queueChunks } from '../stored/chunk-message.js';
import { readManifest } from '../stored/manifest.js';
import type { Report } from './report.js';

export type Tally = Pick<Report, 'openImports' | 'chunksQueued' | 'importsClosed' | 'uploadsRemoved'>;

export interface Sweep {
  services: Services;
  now: number;
  /** An import that has been still for this long gets its due chunks queued again. */
  stalledAfterMs: number;
  isDatabaseUp: boolean;
  log: Log;
}

const abandonedAfterMs = 4 * stagingLimitMs;

/** Does what one marker needs, and says what that was. */
export async function settleMarker(sweep: Sweep, marker: OpenImport & BlobEntry): Promise<Partial<Tally>> {
  const { services, now, log } = sweep;
  const { blobs, chunks } = services.storage;
  const stored = await readManifest(blobs, marker.correlationId);
  const isAbandoned = now - marker.modified.getTime() > abandonedAfterMs;

  if (stored?.manifest.uploadId !== marker.uploadId) {
    if (!isAbandoned) return {};
    await blobs.deleteAll(blobNames.upload(marker.uploadId));
    await blobs.delete(marker.name);
    return { uploadsRemoved: 1 };
  }
  const { manifest } = stored;
  if (marker.attempt !== manifest.attempt) {
    // Left by an attempt that a retry has replaced, or by a retry that died before it began.
    if (marker.attempt < manifest.attempt || isAbandoned) await blobs.delete(marker.name, marker.etag);
    return {};
  }
  if (!sweep.isDatabaseUp) return { openImports: 1 };

  const progress = await Progress.read(services.catalog, manifest);
  if (progress.hasEnded || manifest.isCanceled) {
    const closed = await (progress.hasEnded ? closeIfFinished : settleCancel)(services, stored, log);
    return { importsClosed: Number(closed) };
  }
  const isStalled = now - Date.parse(progress.lastActivity) >= sweep.stalledAfterMs;
  const due = isStalled ? progress.dueChunks : [];
  await queueChunks(chunks, manifest, due);
  return { openImports: 1, chunksQueued: due.length };
}
