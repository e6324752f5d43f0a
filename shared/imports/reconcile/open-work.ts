import type { Log } from '../../log.js';
import type { Services } from '../../services.js';
import type { BlobEntry } from '../../storage/blobs.js';
import type { QueueSurvey } from '../../storage/queue.js';
import { stagingLimitMs } from '../accept/staging.js';
import { closeIfFinished } from '../close.js';
import { settleCancel } from '../cancel-and-retry.js';
import { Progress } from '../status/progress.js';
import { queueLost } from '../requeue.js';
import { blobNames } from '../stored/blob-names.js';
import type { OpenImport } from '../stored/blob-names.js';
import { readManifest } from '../stored/manifest.js';
import type { Report } from './report.js';

export type Tally = Pick<Report, 'openImports' | 'chunksQueued' | 'importsClosed' | 'uploadsRemoved'>;

export interface Sweep {
  services: Services;
  now: number;
  /** An import that has been still for this long gets its due chunks queued again, if their messages may be lost. */
  stalledAfterMs: number;
  isDatabaseUp: boolean;
  surveyQueue(): Promise<QueueSurvey>;
  log: Log;
}

const abandonedAfterMs = 4 * stagingLimitMs;

/** Does what one marker needs, and says what that was. */
export async function settleMarker(sweep: Sweep, marker: OpenImport & BlobEntry): Promise<Partial<Tally>> {
  const { services, now, log } = sweep;
  const { blobs } = services.storage;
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
  const lastActivity = Date.parse(progress.lastActivity);
  if (now - lastActivity < sweep.stalledAfterMs) return { openImports: 1 };
  // The marker dates a retry, and an intake message that was read long after it was sent.
  const dueSince = Math.max(lastActivity, marker.modified.getTime());
  const survey = await sweep.surveyQueue();
  const chunksQueued = await queueLost(services.storage, survey, manifest, progress.dueChunks, dueSince);
  return { openImports: 1, chunksQueued };
}
