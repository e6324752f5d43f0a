import { mustWait } from '../../database/catalog-error.js';
import type { CatalogError } from '../../database/catalog-error.js';
import { SchemaChanged } from '../../database/schema-change.js';
import { logFor } from '../../log.js';
import type { Log } from '../../log.js';
import { messageOf, quote } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Delivery } from '../../storage/delivery.js';
import { backOffSeconds } from '../../storage/queue.js';
import { isStorageOutage } from '../../storage/storage-error.js';
import { closeIfFinished } from '../close.js';
import { settleCancel } from '../cancel-and-retry.js';
import { nextInLane } from '../status/progress.js';
import { MissingGrants } from '../remove/rights.js';
import { putBack } from '../requeue.js';
import { parseChunkMessage, queueChunks } from '../stored/chunk-message.js';
import type { ChunkMessage } from '../stored/chunk-message.js';
import { readManifest } from '../stored/manifest.js';
import type { StoredManifest } from '../stored/manifest.js';
import { announceLaneEnd } from '../status/wait.js';
import { failChunks, failIfEarlierFailed } from './fail-chunks.js';
import { runChunk } from './run-chunk.js';
import type { ChunkRun } from './run-chunk.js';

interface Task {
  services: Services;
  message: ChunkMessage;
  stored: StoredManifest;
  isRedelivery: boolean;
  log: Log;
}

const maxStalls = 20;

export async function takeChunkMessage(services: Services, delivery: Delivery, log: Log): Promise<void> {
  const task = await openTask(services, delivery, log);
  if (!task) return;
  try {
    await work(task);
  } catch (error) {
    if (mustWait(error)) return waitForDatabase(task, error);
    logFor(log, task.message.correlationId).error(`Chunk ${task.message.chunk} failed: ${messageOf(error)}`);
    throw error;
  }
}

/** An outage can poison a good message, so it gets one more try. If that crashes the process, there is no third. */
export async function takePoisonedChunkMessage(
  services: Services,
  delivery: Delivery,
  log: Log,
): Promise<void> {
  try {
    const task = await openTask(services, delivery, log);
    if (!task || (delivery.count === 1 && (await worksThisTime(task)))) return;
    await giveUp(
      task,
      'gave_up',
      "The service met an error at every try; its log has the error under this import's ID.",
    );
  } catch (error) {
    log.warn(`A poisoned chunk is left to reconciliation: ${JSON.stringify(messageOf(error))}`);
  }
}

async function openTask(services: Services, delivery: Delivery, log: Log): Promise<Task | undefined> {
  const message = parseChunkMessage(delivery.text);
  if (!message) {
    // If an import is waiting for it, reconciliation queues a new one.
    log.error(`Dropped a chunk message that this release cannot read: ${quote(delivery.text)}`);
    return undefined;
  }
  const stored = await readManifest(services.storage.blobs, message.correlationId);
  const isCurrent =
    stored?.manifest.uploadId === message.uploadId &&
    stored.manifest.chunks[message.chunk]?.attempt === message.attempt;
  return isCurrent ? { services, message, stored, isRedelivery: delivery.count > 1, log } : undefined;
}

async function work(task: Task): Promise<void> {
  const { services, message, stored, isRedelivery, log } = task;
  const { manifest } = stored;
  if (manifest.ended) return void (await closeIfFinished(services, stored, log));
  if (manifest.isCanceled) return void (await settleCancel(services, stored, log));
  if (await failIfEarlierFailed(services, manifest, message.chunk)) return endLane(task);
  const importLog = logFor(log, manifest.correlationId);
  let run: ChunkRun;
  try {
    run = await runChunk(services, manifest, message.chunk, importLog);
  } catch (error) {
    if (!(error instanceof SchemaChanged || error instanceof MissingGrants)) throw error;
    importLog.error(`Chunk ${message.chunk} failed: ${error.message}`);
    return giveUp(task, error instanceof SchemaChanged ? 'schema_changed' : 'missing_grant', error.message);
  }
  if (run === 'unfinished') return putBack(services.storage, message, { seconds: 0, isRedelivery });
  // An earlier handling of this message may have committed, and ended before it passed the lane on.
  const isRepeat = isRedelivery || message.waits > 0;
  // A mere duplicate stops here. If it went on, the whole lane would be walked twice.
  if (run === 'written' || isRepeat) await passOn(task);
}

async function passOn(task: Task): Promise<void> {
  const { manifest } = task.stored;
  const next = nextInLane(manifest, task.message.chunk);
  return next === undefined ? endLane(task) : queueChunks(task.services.storage.chunks, manifest, [next]);
}

async function endLane({ services, stored, log }: Task): Promise<void> {
  const receipts = await services.catalog.listReceipts(stored.manifest.uploadId);
  announceLaneEnd(stored.manifest, receipts);
  await closeIfFinished(services, stored, log, receipts);
}

async function worksThisTime(task: Task): Promise<boolean> {
  try {
    await work({ ...task, isRedelivery: true });
    return true;
  } catch (error) {
    if (mustWait(error) || isStorageOutage(error)) throw error;
    logFor(task.log, task.message.correlationId).error(
      `Chunk ${task.message.chunk} failed for good: ${messageOf(error)}`,
    );
    return false;
  }
}

async function giveUp(task: Task, code: string, cause: string): Promise<void> {
  await failChunks(task.services, task.stored.manifest, [task.message.chunk], code, cause);
  await passOn(task);
}

/** Puts a new message on the queue. Throwing would use up the host's five deliveries within seconds of an outage. */
async function waitForDatabase(task: Task, error: CatalogError): Promise<void> {
  const { services, message, isRedelivery } = task;
  const log = logFor(task.log, message.correlationId);
  const stalls = message.stalls + (error.kind === 'unavailable' ? 0 : 1);
  if (stalls > maxStalls && error.kind === 'misconfigured') {
    // Its rows cannot be failed, since that too takes the database. Reconciliation queues it once that answers.
    return log.error(`Chunk ${message.chunk} is set aside until the setting is mended: ${error.message}`);
  }
  if (stalls > maxStalls)
    return giveUp(task, 'database_busy', 'The database timed out, deadlocked or ran short at every try.');
  const seconds = backOffSeconds(message.waits);
  log[error.kind === 'misconfigured' ? 'error' : 'warn'](
    `Chunk ${message.chunk} waits ${seconds} s for the database: ${error.message}`,
  );
  await putBack(services.storage, { ...message, stalls }, { seconds, isRedelivery });
}
