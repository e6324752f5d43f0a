import type { Body } from '../../files/upload.js';
import type { Log } from '../../log.js';
import { Problem } from '../../problem.js';
import type { Services } from '../../services.js';
import type { Blobs } from '../../storage/blobs.js';
import type { Delivery } from '../../storage/delivery.js';
import { readManifest } from '../stored/manifest.js';
import type { SentMessage } from '../stored/put-back-message.js';
import { acceptImport, fingerprintOf, replayOf, startImport } from './accept.js';
import { derivedId } from './derived-id.js';
import { openInboxFile } from './inbox-file.js';
import { parseIntakeMessage } from './intake-message.js';
import type { IntakeMessage } from './intake-message.js';
import { recordRefusal } from './record-refusal.js';

/** Equal messages with no ID are one import when sent this close together. Tomorrow's equal price list is a new one. */
const repeatWindowMs = 10 * 60_000;

/** Stores the message's import, or the reason why it cannot be one. Throws only what is not the sender's fault. */
export async function acceptMessage(services: Services, delivery: SentMessage, log: Log): Promise<void> {
  try {
    await accept(services, parseIntakeMessage(delivery.text), delivery, log);
  } catch (error) {
    if (!(error instanceof Problem) || error.status >= 500) throw error;
    await recordRefusal(services, delivery, error, log);
  }
}

async function accept(
  services: Services,
  message: IntakeMessage,
  delivery: SentMessage,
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
  const { isSendTimeLost } = delivery;
  await acceptImport(
    services,
    { body, options, correlationId, mayExist: true, message: { fingerprint, sentAt, isSendTimeLost } },
    log,
  );
}

async function openContent(
  inbox: Blobs,
  content: IntakeMessage['content'],
): Promise<{ body: Body; etag: string }> {
  if ('file' in content) return openInboxFile(inbox, content.file);
  return { body: { bytes: [Buffer.from(content.products)], type: 'application/json' }, etag: '' };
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
