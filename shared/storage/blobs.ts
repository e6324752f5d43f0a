import type { BlobRequestConditions, ContainerClient } from '@azure/storage-blob';
import pMap from 'p-map';
import { StorageError, ignoring, withDeadline } from './storage-error.js';

export interface BlobEntry {
  name: string;
  etag: string;
  modified: Date;
}

interface PutOptions {
  conditions?: BlobRequestConditions;
  contentType?: string;
}

/** One container. It is created when a write finds it missing. */
export class Blobs {
  constructor(private readonly container: ContainerClient) {}

  /** Without the signature that a connection string may add. */
  get url(): string {
    return this.container.url.replace(/\?.*/, '');
  }

  async create(): Promise<void> {
    await withDeadline((abortSignal) => this.container.createIfNotExists({ abortSignal }));
  }

  /** Returns the new ETag. */
  async put(name: string, bytes: Buffer, { conditions, contentType }: PutOptions = {}): Promise<string> {
    const upload = async (): Promise<string> => {
      const blob = this.container.getBlockBlobClient(name);
      const { etag = '' } = await withDeadline((abortSignal) =>
        blob.upload(bytes, bytes.length, {
          conditions,
          blobHTTPHeaders: { blobContentType: contentType },
          abortSignal,
        }),
      );
      return etag;
    };
    try {
      return await upload();
    } catch (error) {
      if (!(error instanceof StorageError && error.code === 'ContainerNotFound')) throw error;
      await this.create();
      return upload();
    }
  }

  /**
   * Writes only if the blob still has the given ETag or, with none, does not exist. Undefined when it does not
   * hold. The SDK's retry can collide with its own first try, so callers then read what is there.
   */
  async putIf(name: string, bytes: Buffer, etag: string | undefined): Promise<string | undefined> {
    return this.put(name, bytes, { conditions: etag ? { ifMatch: etag } : { ifNoneMatch: '*' } }).catch(
      ignoring(404, 409, 412),
    );
  }

  async get(name: string): Promise<{ bytes: Buffer; etag: string } | undefined> {
    return withDeadline(async (abortSignal) => {
      const response = await this.container.getBlobClient(name).download(0, undefined, { abortSignal });
      // Copying as it arrives lets each piece go at once, where a list of pieces would hold the blob twice.
      const bytes = Buffer.allocUnsafe(response.contentLength ?? 0);
      let filled = 0;
      for await (const piece of response.readableStreamBody ?? [])
        filled += (piece as Buffer).copy(bytes, filled);
      if (filled !== bytes.length) throw new Error(`The download of ${name} broke off.`);
      return { bytes, etag: response.etag ?? '' };
    }).catch(ignoring(404));
  }

  /** Reads a large blob in ranges. It fails if the blob is replaced meanwhile. */
  async *stream(name: string, { size, etag }: { size: number; etag: string }): AsyncGenerator<Buffer> {
    const blob = this.container.getBlobClient(name);
    const step = 4 * 1024 * 1024;
    for (let offset = 0; offset < size; offset += step) {
      const count = Math.min(step, size - offset);
      yield await withDeadline((abortSignal) =>
        blob.downloadToBuffer(offset, count, { conditions: { ifMatch: etag }, abortSignal }),
      );
    }
  }

  async properties(name: string): Promise<{ size: number; etag: string } | undefined> {
    const blob = this.container.getBlobClient(name);
    const found = await withDeadline((abortSignal) => blob.getProperties({ abortSignal })).catch(
      ignoring(404),
    );
    return found && { size: found.contentLength ?? 0, etag: found.etag ?? '' };
  }

  async list(prefix: string): Promise<BlobEntry[]> {
    const entries: BlobEntry[] = [];
    await withDeadline(async (abortSignal) => {
      for await (const { name, properties } of this.container.listBlobsFlat({ prefix, abortSignal })) {
        entries.push({ name, etag: properties.etag, modified: properties.lastModified });
      }
    }).catch(ignoring(404));
    return entries;
  }

  /** False when the blob has changed since `etag` was read. One that is already gone counts as deleted. */
  async delete(name: string, etag?: string): Promise<boolean> {
    const blob = this.container.getBlobClient(name);
    const conditions = etag ? { ifMatch: etag } : undefined;
    const deleted = withDeadline((abortSignal) => blob.delete({ conditions, abortSignal })).catch(
      ignoring(404),
    );
    return (await deleted.then(() => true, ignoring(412))) ?? false;
  }

  async deleteAll(prefix: string): Promise<void> {
    await pMap(await this.list(prefix), ({ name }) => this.delete(name), { concurrency: 8 });
  }
}
