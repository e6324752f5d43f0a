import pMap from 'p-map';
import type { ImportRecord } from '../../database/history.js';
import type { Services } from '../../services.js';
import { blobNames } from '../stored/blob-names.js';
import { readManifest } from '../stored/manifest.js';

const dayInMs = 86_400_000;
const batchSize = 200;
const timeBudgetMs = 60_000;

/** Removes imports that ended too long ago, and returns how many. Their products stay. */
export async function applyRetention(services: Services, now: number): Promise<number> {
  const cutoff = new Date(now - services.settings.retentionDays * dayInMs).toISOString();
  const deadline = Date.now() + timeBudgetMs;
  let expired = 0;
  while (Date.now() < deadline) {
    const records = await services.catalog.importsEndedBefore(cutoff, batchSize);
    const removed = await pMap(records, (record) => expire(services, record, cutoff), { concurrency: 8 });
    const count = removed.filter(Boolean).length;
    expired += count;
    if (count === 0 || records.length < batchSize) break;
  }
  return expired;
}

/** The manifest goes first: with it gone, no late message can write a chunk whose receipt is about to go too. */
async function expire(
  { storage, catalog }: Services,
  { uploadId, correlationId }: ImportRecord,
  cutoff: string,
): Promise<boolean> {
  const stored = await readManifest(storage.blobs, correlationId);
  if (stored?.manifest.uploadId === uploadId) {
    const { ended } = stored.manifest;
    const wasRetried = !ended || ended.at >= cutoff;
    if (wasRetried || !(await storage.blobs.delete(blobNames.manifest(correlationId), stored.etag)))
      return false;
  }
  await storage.blobs.deleteAll(blobNames.upload(uploadId));
  await catalog.forgetImport(uploadId);
  return true;
}
