import type { ReceiptSummary } from '../database/history.js';
import { logFor } from '../log.js';
import type { Log } from '../log.js';
import type { Services } from '../services.js';
import { isLastingStorageError } from '../storage/storage-error.js';
import { Progress } from './status/progress.js';
import { outcomes } from './status/schemas.js';
import { blobNames } from './stored/blob-names.js';
import { endedEvent } from './stored/event.js';
import { serialise } from './stored/format.js';
import { readManifest, writeManifest } from './stored/manifest.js';
import type { Manifest, StoredManifest } from './stored/manifest.js';

/**
 * Closes an import once every chunk has its receipt, and says whether this call did. Each step may be repeated,
 * and the marker goes last, so that whoever comes next finishes what a crash left undone.
 */
export async function closeIfFinished(
  services: Services,
  { manifest, etag }: StoredManifest,
  log: Log,
  receipts?: ReceiptSummary[],
): Promise<boolean> {
  const { blobs } = services.storage;
  if (manifest.ended) {
    if (!(await blobs.properties(blobNames.marker(manifest)))) return false;
    await wrapUp(services, manifest, log);
    return true;
  }

  const progress = receipts
    ? new Progress(manifest, receipts)
    : await Progress.read(services.catalog, manifest);
  if (!progress.hasEnded) return false;
  const ended = { ...manifest, ended: { at: progress.lastActivity, counts: progress.counts } };
  if (await writeManifest(blobs, ended, etag)) {
    await wrapUp(services, ended, log);
    return true;
  }
  const current = await readManifest(blobs, manifest.correlationId);
  // Whoever ended it first is wrapping up. Any other change, such as a cancel, just calls for another look.
  return (
    current?.manifest.uploadId === manifest.uploadId &&
    !current.manifest.ended &&
    closeIfFinished(services, current, log)
  );
}

async function wrapUp({ storage, catalog }: Services, manifest: Manifest, log: Log): Promise<void> {
  const { uploadId, correlationId } = manifest;
  const { summary } = new Progress(manifest);
  const importLog = logFor(log, correlationId);
  // What storage will never do must not keep the import open, and send its event again at each reconciliation.
  const skipIfLasting = (what: string) => (error: unknown) => {
    if (!isLastingStorageError(error)) throw error;
    importLog.error(`Could not ${what}: ${error.message}`);
  };

  await storage.events?.send(endedEvent(manifest.attempt, summary)).catch(skipIfLasting('send its event'));
  await catalog.recordImport({
    uploadId,
    correlationId,
    endedAt: summary.endedAt ?? '',
    summary: serialise(summary),
  });
  // The catalog has the images now. Only a retry of failed rows could want them again.
  if ((manifest.hasImages || manifest.hasPhotosToFind) && summary.counts.failed === 0)
    await storage.blobs.deleteAll(blobNames.images(uploadId)).catch(skipIfLasting('delete its images'));
  await storage.blobs.delete(blobNames.marker(manifest));

  const counts = outcomes
    .filter((outcome) => summary.counts[outcome] > 0)
    .map((outcome) => `${summary.counts[outcome]} ${outcome}`);
  importLog.info(`Ended as ${[summary.state, ...counts].join(', ')}.`);
}
