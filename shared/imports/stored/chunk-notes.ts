import type { ReceiptKey } from '../../database/history.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from './blob-names.js';
import { deserialise, serialise } from './format.js';

/** How far the search for the rows that the database refuses has come. */
export interface SearchNote {
  /** By the first row of each product. */
  refused: Record<number, 'duplicate' | 'refused'>;
  /** For the same rows, the constraint or trigger, where the database names it. */
  rules?: Record<number, string>;
  /** Completed passes over the chunk. */
  passes: number;
  /** Where the pass under way goes on, and how many products it tries next. */
  next?: { row: number; size: number };
}

/** The last time that a chunk was put back on the queue, or queued once more. */
export interface QueuedNote {
  at: number;
  /** Those of the message that was sent. */
  waits: number;
}

/** What a chunk in trouble keeps from one delivery to the next. Losing a note costs time, and never a row. */
interface Notes {
  search: SearchNote;
  queued: QueuedNote;
}

export async function readNote<Kind extends keyof Notes>(
  blobs: Blobs,
  kind: Kind,
  key: ReceiptKey,
): Promise<{ note: Notes[Kind]; etag: string } | undefined> {
  const blob = await blobs.get(blobNames.note(kind, key));
  return blob && { note: deserialise<Notes[Kind]>(blob.bytes.toString(), 'note'), etag: blob.etag };
}

/** With `asRead`, it is not written if someone else has since, and the answer is false. */
export async function writeNote<Kind extends keyof Notes>(
  blobs: Blobs,
  kind: Kind,
  key: ReceiptKey,
  note: Notes[Kind],
  asRead?: { etag: string | undefined },
): Promise<boolean> {
  const [name, bytes] = [blobNames.note(kind, key), Buffer.from(serialise(note))];
  return (await (asRead ? blobs.putIf(name, bytes, asRead.etag) : blobs.put(name, bytes))) !== undefined;
}
