import { limits, requestTooLarge } from '../../intake/limits.js';
import { parseOptions } from '../../intake/options.js';
import type { Body } from '../../intake/upload.js';
import { logFor } from '../../log.js';
import type { Log } from '../../log.js';
import { Problem, messageOf, quote } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Blobs } from '../../storage/blobs.js';
import type { Delivery } from '../../storage/delivery.js';
import { StorageError } from '../../storage/storage-error.js';
import { closeIfFinished } from '../close.js';
import { unlessDown } from '../status.js';
import { readManifest, writeManifest } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { ReusedId, acceptImport, fingerprintOf, replayOf, startImport } from './accept.js';
import { derivedId } from './derived-id.js';
import { parseIntakeMessage, statedCorrelationId } from './intake-message.js';
import type { IntakeMessage } from './intake-message.js';
import { Staging } from './staging.js';

/** Equal messages with no ID are one import when sent this close together. Tomorrow's equal price list is a new one. */
const repeatWindowMs = 10 * 60_000;

/** Turns another system's message into an import, or into a failed import that says why not. */
export async function takeIntakeMessage(services: Services, delivery: Delivery, log: Log): Promise<void> {
  try {
    await accept(services, parseIntakeMessage(delivery.text), delivery, log);
  } catch (error) {
    if (!(error instanceof Problem) || error.status >= 500) throw error;
    await recordRefusal(services, delivery, error, log);
  }
}

/** An outage can poison a good message, so it gets one more try. If that crashes the process, there is no third. */
export async function takePoisonedIntakeMessage(
  services: Services,
  delivery: Delivery,
  log: Log,
): Promise<void> {
  try {
    if (delivery.count === 1) return await takeIntakeMessage(services, delivery, log);
  } catch (error) {
    if (error instanceof StorageError) throw error;
    log.error(`Intake message ${delivery.id} failed again: ${JSON.stringify(messageOf(error))}`);
  }
  const reason = new Problem(
    500,
    'gave_up',
    'The message failed at every delivery. Send it again; the log has the cause.',
  );
  await recordRefusal(services, delivery, reason, log);
}

async function accept(
  services: Services,
  message: IntakeMessage,
  delivery: Delivery,
  log: Log,
): Promise<void> {
  const { blobs, inbox } = services.storage;
  const { options, content } = message;
  const fingerprint = fingerprintOf(JSON.stringify(content), options);
  // Checked before the file is opened: the sender may have removed it since the first delivery.
  const existing = message.correlationId && (await readManifest(blobs, message.correlationId));
  if (existing && !existing.manifest.error)
    return startImport(services, replayOf(existing, fingerprint), log);

  const { body, etag } = await openContent(inbox, content);
  const correlationId = message.correlationId ?? (await idByContent(blobs, fingerprint + etag, delivery));
  // The queue keeps whole seconds. Taking the end of that second never ranks a message before an earlier upload.
  const sentAt = new Date(Math.min(Date.now(), delivery.insertedAt.getTime() + 999));
  await acceptImport(
    services,
    { body, options, correlationId, mayExist: true, message: { fingerprint, sentAt } },
    log,
  );
}

async function openContent(
  inbox: Blobs,
  content: IntakeMessage['content'],
): Promise<{ body: Body; etag: string }> {
  if ('products' in content)
    return { body: { bytes: [Buffer.from(content.products)], type: 'application/json' }, etag: '' };
  const found = await inbox.properties(content.file);
  if (!found) {
    throw new Problem(
      404,
      'file_not_found',
      `The inbox has no file ${quote(content.file)}. Upload it, then send the message.`,
    );
  }
  if (found.size > limits.requestBytes) throw requestTooLarge();
  return { body: { bytes: inbox.stream(content.file, found), name: content.file }, etag: found.etag };
}

async function idByContent(blobs: Blobs, content: string, { insertedAt }: Delivery): Promise<string> {
  const window = Math.floor(insertedAt.getTime() / repeatWindowMs);
  // The twin may lie just across a window's edge.
  for (const neighbour of [window - 1, window + 1]) {
    const id = await derivedId(blobs, 'message', content, neighbour);
    const twin = await readManifest(blobs, id);
    if (twin && Math.abs(Date.parse(twin.manifest.acceptedAt) - insertedAt.getTime()) < repeatWindowMs)
      return id;
  }
  return derivedId(blobs, 'message', content, window);
}

async function recordRefusal(
  services: Services,
  delivery: Delivery,
  problem: Problem,
  log: Log,
): Promise<void> {
  const { blobs } = services.storage;
  const stated = statedCorrelationId(delivery.text);
  const holder = stated === undefined ? undefined : await readManifest(blobs, stated);
  // An import that has the ID keeps it. The refusal then goes under the queue's own ID for the message.
  const correlationId = stated !== undefined && (!holder || holder.manifest.error) ? stated : delivery.id;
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
