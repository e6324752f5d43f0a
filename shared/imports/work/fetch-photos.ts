import { Semaphore } from 'async-mutex';
import pMap from 'p-map';
import { FetchFailure } from '../../files/images/fetch/fetch-failure.js';
import { imageFault } from '../../files/images/inspect-image.js';
import { limits, megabyte } from '../../files/limits.js';
import type { PhotoRules } from '../../mapping/model.js';
import { photoHashOf } from '../../mapping/row.js';
import type { PhotoReference, Row } from '../../mapping/row.js';
import type { Services } from '../../services.js';
import { blobNames } from '../stored/blob-names.js';
import { readFetchNote, settleFetchNote } from '../stored/fetch-note.js';
import type { FetchNote } from '../stored/fetch-note.js';

const downloadsPerChunk = 4;
/** For all chunks in this process, which bounds both its memory and the load on a shop's server. */
const downloads = new Semaphore(6);
/** No download starts later in a run. With the longest that one may take, that is far below a message's lease. */
const startForMs = 20_000;

/**
 * The rows with what each of their URLs gave. Undefined when the run's time is up first: the next one finds the notes
 * of this one, and goes on.
 */
export async function withFetchedPhotos(
  services: Services,
  uploadId: string,
  rules: PhotoRules | undefined,
  rows: Row[],
): Promise<Row[] | undefined> {
  const urls = new Map<string, string>();
  for (const { photos = [] } of rows)
    for (const { hash, url } of photos) if (url !== undefined) urls.set(hash, url);
  if (urls.size === 0) return rows;

  const notes = await notesFor(services, uploadId, urls);
  if (notes.size < urls.size) return undefined;
  const fetched = rows.map((row) => ({
    ...row,
    photos: row.photos?.map((photo) => ({ ...photo, ...notes.get(photo.hash) })),
  }));
  leaveOutExcess(
    fetched.flatMap(({ photos = [] }) => photos),
    rules?.isShared ?? false,
  );
  return fetched;
}

async function notesFor(
  services: Services,
  uploadId: string,
  urls: Map<string, string>,
): Promise<Map<string, FetchNote>> {
  const { blobs } = services.storage;
  const notes = new Map<string, FetchNote>();
  const deadline = Date.now() + startForMs;
  let started = 0;

  async function settle([urlHash, url]: [string, string]): Promise<void> {
    const earlier = await readFetchNote(blobs, uploadId, urlHash);
    if (earlier) return void notes.set(urlHash, earlier);
    await downloads.runExclusive(async () => {
      // Each run gets some done, however long it has waited for other chunks.
      if (started++ >= downloadsPerChunk && Date.now() > deadline) return;
      const note = await download(services, uploadId, url);
      notes.set(urlHash, await settleFetchNote(blobs, uploadId, urlHash, note));
    });
  }
  await pMap(urls, settle, { concurrency: downloadsPerChunk });
  return notes;
}

async function download(
  { photoFetcher, storage }: Services,
  uploadId: string,
  url: string,
): Promise<FetchNote> {
  const bytes = await photoFetcher.fetch(url);
  if (bytes instanceof FetchFailure) return { fault: bytes.message };
  const fault = await imageFault(bytes);
  if (fault) return { fault: `it ${fault.message}` };
  const hash = photoHashOf(bytes);
  await storage.blobs.put(blobNames.image(uploadId, hash), bytes);
  return { hash, size: bytes.length };
}

/** Sizes were not known when the chunk was cut. It may hold as much as one product's uploaded images. */
function leaveOutExcess(photos: PhotoReference[], isShared: boolean): void {
  const most = limits.imageBytesPerProduct;
  const counted = new Set<string>();
  let total = 0;
  for (const photo of photos) {
    if (isShared && counted.has(photo.hash)) continue;
    if (photo.url !== undefined && photo.size > 0 && total + photo.size > most) {
      photo.fault = `with the photos of this and nearby rows it exceeds ${most / megabyte} MB. Link to smaller copies`;
      photo.size = 0;
      continue;
    }
    counted.add(photo.hash);
    total += photo.size;
  }
}
