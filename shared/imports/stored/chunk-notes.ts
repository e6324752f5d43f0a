import type { ReceiptKey } from '../../catalog/catalog.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from './blob-names.js';
import { deserialise, serialise } from './format.js';

/** How far the search for the rows that the database refuses has come. */
export interface SearchNote {
  /** By the first row of each product. */
  refused: Record<number, 'duplicate' | 'refused'>;
  /** Completed passes over the chunk. */
  passes: number;
  /** Where the pass under way goes on, and how many products it tries next. */
  next?: { row: number; size: number };
}

/** What a chunk in trouble keeps from one delivery to the next. Losing a note costs time, and never a row. */
interface Notes {
  search: SearchNote;
}

export async function readNote<Kind extends keyof Notes>(
  blobs: Blobs,
  kind: Kind,
  key: ReceiptKey,
): Promise<Notes[Kind] | undefined> {
  const blob = await blobs.get(blobNames.note(kind, key));
  return blob && deserialise<Notes[Kind]>(blob.bytes.toString(), 'note');
}

export async function writeNote<Kind extends keyof Notes>(
  blobs: Blobs,
  kind: Kind,
  key: ReceiptKey,
  note: Notes[Kind],
): Promise<void> {
  await blobs.put(blobNames.note(kind, key), Buffer.from(serialise(note)));
}
