import { availableParallelism } from 'node:os';
import { Semaphore } from 'async-mutex';
import pMap from 'p-map';
import type { NewPhoto } from '../../database/change-set.js';
import { makeThumbnail } from '../../files/images/thumbnail.js';
import { megabyte } from '../../files/limits.js';
import type { PhotoReference, Row } from '../../mapping/row.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from '../stored/blob-names.js';

export type PreparedImage = Pick<NewPhoto, 'bytes' | 'thumbnail' | 'thumbnailName'>;

/** Megabytes of images that all chunks in this process may hold together. The driver copies them twice more. */
const memoryBudget = 48;
const memory = new Semaphore(memoryBudget);

/** sharp shares Node's four pool threads with file and compression work, so one of them stays free. */
const thumbnailThreads = new Semaphore(Math.min(3, availableParallelism() + 1));

/** Waits until a chunk's images fit in memory. A chunk with few or none does not queue behind the heavy ones. */
export function withImageMemory<Result>(rows: Row[], work: () => Promise<Result>): Promise<Result> {
  const sizes = new Map(rows.flatMap(({ photos = [] }) => photos.map(({ hash, size }) => [hash, size])));
  const megabytes = Math.floor([...sizes.values()].reduce((sum, size) => sum + size, 0) / megabyte);
  return megabytes === 0 ? work() : memory.runExclusive(work, Math.min(memoryBudget, megabytes));
}

/** A chunk's new images with their thumbnails. They are kept across tries, since making them is the slow part. */
export class ChunkImages {
  readonly damaged = new Set<string>();
  readonly prepared = new Map<string, PreparedImage>();

  constructor(
    private readonly blobs: Blobs,
    private readonly uploadId: string,
  ) {}

  async prepare(photos: PhotoReference[]): Promise<void> {
    const hashes = new Set(photos.map(({ hash }) => hash));
    const missing = [...hashes].filter((hash) => !this.prepared.has(hash) && !this.damaged.has(hash));
    await pMap(missing, (hash) => this.#prepareOne(hash), { concurrency: 8 });
  }

  async #prepareOne(hash: string): Promise<void> {
    const name = blobNames.image(this.uploadId, hash);
    const blob = await this.blobs.get(name);
    if (!blob) throw new Error(`The blob ${name} is missing.`);
    const thumbnail = await thumbnailThreads.runExclusive(() => makeThumbnail(blob.bytes));
    if (!thumbnail) this.damaged.add(hash);
    else
      this.prepared.set(hash, {
        bytes: blob.bytes,
        thumbnail: thumbnail.bytes,
        thumbnailName: `${hash}.${thumbnail.extension}`,
      });
  }
}
