import { isFailure } from '../database/catalog-error.js';
import { logFor } from '../log.js';
import type { Log } from '../log.js';
import { Problem } from '../problem.js';
import type { Services } from '../services.js';
import { closeIfFinished } from './close.js';
import { Progress } from './status/progress.js';
import { unlessDown } from './status/status.js';
import { blobNames } from './stored/blob-names.js';
import { queueChunks } from './stored/chunk-message.js';
import { requireManifest, writeManifest } from './stored/manifest.js';
import type { Manifest, StoredManifest } from './stored/manifest.js';
import { newReceipt } from './stored/receipt.js';
import type { Abandonment } from './stored/receipt.js';
import { announceLaneEnd } from './status/wait.js';

/** Gives chunks a receipt without writing their rows. Against a worker in mid-write, the receipt's key decides. */
export async function abandonChunks(
  services: Services,
  manifest: Manifest,
  chunks: number[],
  abandoned: Abandonment,
): Promise<void> {
  if (chunks.length === 0) return;
  try {
    await services.catalog.addReceipts(
      chunks.map((chunk) => newReceipt(manifest, chunk, { rows: [], abandoned })),
    );
  } catch (error) {
    if (!isFailure(error, 'duplicate')) throw error;
    const { openChunks } = await Progress.read(services.catalog, manifest);
    const stillOpen = chunks.filter((chunk) => openChunks.includes(chunk));
    if (stillOpen.length === chunks.length) throw error;
    await abandonChunks(services, manifest, stillOpen, abandoned);
  }
}

export async function settleCancel(services: Services, stored: StoredManifest, log: Log): Promise<boolean> {
  const { openChunks } = await Progress.read(services.catalog, stored.manifest);
  await abandonChunks(services, stored.manifest, openChunks, { outcome: 'canceled' });
  announceLaneEnd(stored.manifest);
  return closeIfFinished(services, stored, log);
}

/** The wish is kept in the manifest, so that it also holds when the database is down. What is written stays. */
export async function cancelImport(services: Services, correlationId: string, log: Log): Promise<Manifest> {
  const { manifest, etag } = await requireManifest(services.storage.blobs, correlationId);
  if (manifest.ended) return manifest;
  const canceled = await writeManifest(services.storage.blobs, { ...manifest, isCanceled: true }, etag);
  if (!canceled) return cancelImport(services, correlationId, log);
  logFor(log, correlationId).info('Cancel was requested.');
  await unlessDown(settleCancel(services, canceled, log));
  return canceled.manifest;
}

/** Runs the failed chunks again under a new attempt number, since their old receipts would stop any write. */
export async function retryImport(services: Services, correlationId: string, log: Log): Promise<Manifest> {
  const { blobs, chunks: queue } = services.storage;
  const { manifest, etag } = await requireManifest(blobs, correlationId);
  const progress = await Progress.read(services.catalog, manifest);
  if (!progress.hasEnded)
    throw new Problem(409, 'still_running', 'The import is still running. Retry when it has ended.');

  const attempt = manifest.attempt + 1;
  const chunks = manifest.chunks.map((entry, chunk) =>
    progress.hasFailed(chunk) ? { ...entry, attempt } : entry,
  );
  if (!chunks.some((entry) => entry.attempt === attempt)) {
    throw new Problem(
      409,
      'nothing_to_retry',
      'The import has no failed rows. Rejected rows must be corrected and sent again.',
    );
  }
  const retried = { ...manifest, attempt, chunks, ended: undefined, isCanceled: undefined };
  await blobs.put(blobNames.marker(retried), Buffer.alloc(0));
  if (!(await writeManifest(blobs, retried, etag))) {
    const current = await requireManifest(blobs, correlationId);
    if (current.manifest.attempt < attempt) return retryImport(services, correlationId, log);
  }
  logFor(log, correlationId).info(`Retrying ${progress.counts.failed} failed rows.`);
  await queueChunks(queue, retried, (await Progress.read(services.catalog, retried)).dueChunks);
  return retried;
}
