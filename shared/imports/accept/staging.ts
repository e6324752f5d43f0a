import { Semaphore } from 'async-mutex';
import { megabyte } from '../../files/limits.js';
import { Problem } from '../../problem.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from '../stored/blob-names.js';
import { newUploadId } from '../stored/upload-id.js';

/** An upload may commit for this long. The reconciler waits much longer before it clears one away, so they never race. */
export const stagingLimitMs = 30 * 60_000;

/** Megabytes on their way to storage, for all requests together. A small blob counts as two. */
const capacity = 32;
const inFlight = new Semaphore(capacity);

/** The blobs of an upload that has no manifest yet. They are written in the background while reading goes on. */
export class Staging {
  readonly uploadId = newUploadId();
  #startedAt = Date.now();
  #marker?: Promise<unknown>;
  #writes = new Set<Promise<void>>();
  #failure?: { error: unknown };

  constructor(
    private readonly blobs: Blobs,
    private readonly correlationId: string,
  ) {}

  /** Resolves when the write has begun, which waits while too much is in flight. */
  async put(name: string, size: number, bytes: () => Promise<Buffer> | Buffer): Promise<void> {
    await this.#mark();
    if (this.#failure) throw this.#failure.error;
    const [, release] = await inFlight.acquire(Math.min(capacity, Math.max(2, Math.ceil(size / megabyte))));
    const write = (async () => this.blobs.put(name, await bytes()))()
      .then(
        () => undefined,
        (error: unknown) => void (this.#failure ??= { error }),
      )
      .finally(() => {
        release();
        this.#writes.delete(write);
      });
    this.#writes.add(write);
  }

  /** Resolves when everything is in storage and the manifest may be written. */
  async finish(): Promise<void> {
    await Promise.all([this.#mark(), ...this.#writes]);
    if (this.#failure) throw this.#failure.error;
    if (Date.now() - this.#startedAt > stagingLimitMs) {
      throw new Problem(
        503,
        'too_slow',
        'Storing the upload took too long. Send it again, in smaller parts.',
      );
    }
  }

  /** Whatever this fails to remove, the reconciler finds by the marker. */
  async discard(): Promise<void> {
    if (!this.#marker) return;
    await Promise.all(this.#writes);
    try {
      await this.#marker;
      await this.blobs.deleteAll(blobNames.upload(this.uploadId));
      await this.blobs.delete(this.#markerName);
    } catch {
      // The caller is already reporting the error that led here.
    }
  }

  get #markerName(): string {
    return blobNames.marker({ uploadId: this.uploadId, attempt: 0, correlationId: this.correlationId });
  }

  #mark(): Promise<unknown> {
    return (this.#marker ??= this.blobs.put(this.#markerName, Buffer.alloc(0)));
  }
}
