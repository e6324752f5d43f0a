import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from './blob-names.js';
import { deserialise, serialise } from './format.js';

/** What a URL gave in one upload: an image among the upload's blobs, or the reason why not. */
export type FetchNote = { hash: string; size: number } | { fault: string };

export async function readFetchNote(
  blobs: Blobs,
  uploadId: string,
  urlHash: string,
): Promise<FetchNote | undefined> {
  const blob = await blobs.get(blobNames.fetchNote(uploadId, urlHash));
  return blob && deserialise<FetchNote>(blob.bytes.toString(), 'note');
}

/** Returns the note that counts. The first does, so that every delivery and every chunk gets the same photo. */
export async function settleFetchNote(
  blobs: Blobs,
  uploadId: string,
  urlHash: string,
  note: FetchNote,
): Promise<FetchNote> {
  const name = blobNames.fetchNote(uploadId, urlHash);
  if (await blobs.putIf(name, Buffer.from(serialise(note)), undefined)) return note;
  return (await readFetchNote(blobs, uploadId, urlHash)) ?? note;
}
