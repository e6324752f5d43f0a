import { parseOptions } from '../../files/options.js';
import { logFor } from '../../log.js';
import type { Log } from '../../log.js';
import { quote } from '../../problem.js';
import type { Problem } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Blobs } from '../../storage/blobs.js';
import type { Delivery } from '../../storage/delivery.js';
import { isLastingStorageError } from '../../storage/storage-error.js';
import { closeIfFinished } from '../close.js';
import { unlessDown } from '../status/status.js';
import { readManifest, writeManifest } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { ReusedId } from './accept.js';
import { statedCorrelationId } from './intake-message.js';
import { Staging } from './staging.js';

/** Files a message that cannot be imported as a failed import, where its sender will look for it. */
export async function recordRefusal(
  services: Services,
  delivery: Delivery,
  problem: Problem,
  log: Log,
): Promise<void> {
  const { blobs } = services.storage;
  const stated = statedCorrelationId(delivery.text);
  // An import that has the ID keeps it. The refusal then goes under the queue's own ID for the message.
  const correlationId = stated !== undefined && (await isFree(blobs, stated)) ? stated : delivery.id;
  const reused = `The correlationId ${quote(stated ?? '')} belongs to an import with other content. Use a new one.`;
  const error =
    problem instanceof ReusedId
      ? { code: 'id_reused', message: reused }
      : { code: problem.code, message: problem.message };

  const earlier = await readManifest(blobs, correlationId);
  let stored = earlier;
  if (!earlier || (earlier.manifest.error && earlier.manifest.error.message !== error.message)) {
    const staging = new Staging(blobs, correlationId);
    await staging.finish();
    stored = await writeManifest(
      blobs,
      refusedManifest(correlationId, staging.uploadId, error),
      earlier?.etag,
    );
  }
  logFor(log, correlationId).warn(`The intake message was refused: ${error.message}`);
  if (stored?.manifest.error) await unlessDown(closeIfFinished(services, stored, log));
}

async function isFree(blobs: Blobs, correlationId: string): Promise<boolean> {
  try {
    const holder = await readManifest(blobs, correlationId);
    return !holder || holder.manifest.error !== undefined;
  } catch (error) {
    if (isLastingStorageError(error)) return false;
    throw error;
  }
}

function refusedManifest(correlationId: string, uploadId: string, error: Manifest['error']): Manifest {
  const nothing = {
    fingerprint: '',
    columns: [],
    warnings: [],
    chunks: [],
    hasImages: false,
    lanes: 1,
    attempt: 0,
  };
  return {
    correlationId,
    uploadId,
    acceptedAt: new Date().toISOString(),
    options: parseOptions({}),
    error,
    ...nothing,
  };
}
