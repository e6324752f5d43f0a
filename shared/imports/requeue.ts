import type { QueueSurvey } from '../storage/queue.js';
import type { Storage } from '../storage/storage.js';
import { parseChunkMessage, queueChunks } from './stored/chunk-message.js';
import type { ChunkMessage } from './stored/chunk-message.js';
import { readNote, writeNote } from './stored/chunk-notes.js';
import type { QueuedNote } from './stored/chunk-notes.js';
import { serialise } from './stored/format.js';
import type { Manifest } from './stored/manifest.js';
import { receiptKey } from './stored/receipt.js';

/** Longer than a message's longest delay and its worker's longest try together. */
const noteLastsMs = 150_000;
/** A message is sent a moment after the step that leads to it, and by another clock. */
const slackMs = 10_000;

function isFresh(note: QueuedNote | undefined): note is QueuedNote {
  return note !== undefined && Date.now() - note.at < noteLastsMs;
}

/**
 * Puts a chunk's message back on the queue, unless another copy of it is ahead. So however many copies there are,
 * one is left after each has had its turn. Should that one be lost, its note runs out and reconciliation steps in.
 */
export async function putBack(
  { blobs, chunks }: Storage,
  message: ChunkMessage,
  { seconds, isRedelivery }: { seconds: number; isRedelivery: boolean },
): Promise<void> {
  const waits = message.waits + 1;
  const stored = await readNote(blobs, 'queued', message);
  // A redelivered message may have written that note itself, and died before it could send.
  const isBehind = isFresh(stored?.note) && stored.note.waits >= waits + Number(isRedelivery);
  if (isBehind) return;
  const isFirst = await writeNote(
    blobs,
    'queued',
    message,
    { at: Date.now(), waits },
    { etag: stored?.etag },
  );
  if (isFirst) await chunks.send(serialise({ ...message, waits }), seconds);
}

/**
 * Queues those of the due chunks whose message may be lost, and says how many. One that only waits its turn gets no
 * second. `dueSince` is about when their messages were first sent.
 */
export async function queueLost(
  { blobs, chunks }: Storage,
  survey: QueueSurvey,
  manifest: Manifest,
  due: number[],
  dueSince: number,
): Promise<number> {
  const inSight = survey.front.map(({ text }) => parseChunkMessage(text));
  let queued = 0;
  for (const chunk of due) {
    const key = receiptKey(manifest, chunk);
    const isInSight = inSight.some(
      (other) => other?.uploadId === key.uploadId && other.chunk === chunk && other.attempt === key.attempt,
    );
    if (isInSight) continue;

    const note = (await readNote(blobs, 'queued', key))?.note;
    const sentAt = Math.max(dueSince, note?.at ?? 0);
    const mayBeFurtherBack =
      survey.hasMore && survey.front.some(({ insertedAt }) => insertedAt <= sentAt + slackMs);
    const mayBeHidden = survey.length > survey.front.length && isFresh(note);
    if (mayBeFurtherBack || mayBeHidden) continue;

    await queueChunks(chunks, manifest, [chunk]);
    await writeNote(blobs, 'queued', key, { at: Date.now(), waits: 0 });
    queued++;
  }
  return queued;
}
