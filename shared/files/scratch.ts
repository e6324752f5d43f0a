import { createHash, randomUUID } from 'node:crypto';
import { readSync } from 'node:fs';
import { open, unlink } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { Busy } from './budget.js';
import type { Share } from './budget.js';
import { limits, megabyte } from './limits.js';

/** Bytes that can be read again and at any offset. */
export interface Content {
  size: number;
  /** SHA-256, in hex. */
  hash: string;
  read(start?: number, end?: number): Buffer;
}

const blockSize = 64 * 1024;

/** Reading holds a few batches of rows and an index of their keys. That grows with the file, up to the limit on rows. */
const memoryPerByte = 16;
const mostMemory = 192 * megabyte;

/** Reads content from the start, and lets other requests run between blocks. */
export async function* blocksOf(content: Content, start = 0, end = content.size): AsyncGenerator<Buffer> {
  for (let offset = start; offset < end; offset += blockSize) {
    if (offset > start) await setImmediate();
    yield content.read(offset, Math.min(offset + blockSize, end));
  }
}

/**
 * Holds one upload while it is read: the first megabyte in memory, the rest in a temporary file.
 * The file is unlinked at once, so not even a killed process leaves it behind.
 */
export class Scratch {
  #file?: FileHandle;
  #fileSize = 0;
  #diskTaken = 0;
  #memoryLeft = megabyte;

  /** Without a share of the process's budget, it takes what it needs. */
  constructor(private readonly share?: Share) {}

  /** Waits for the memory to read so many bytes of products, and images one at a time. */
  async makeRoomToRead(bytes: number, images: { size: number }[]): Promise<void> {
    const largestImage = images.reduce((largest, { size }) => Math.max(largest, size), 0);
    const wanted =
      Math.min(bytes * memoryPerByte, mostMemory) + 2 * Math.min(largestImage, limits.imageBytes);
    await this.share?.take('memory', wanted);
  }

  /** Calls must not overlap: each appends to the one file. With a size, it waits for all the room at the start. */
  async keep(stream: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, knownSize = 0): Promise<Content> {
    if (knownSize > this.#memoryLeft) await this.#makeRoomFor(knownSize);
    const digest = createHash('sha256');
    const start = this.#fileSize;
    let waiting: Uint8Array[] = [];
    let waitingBytes = 0;
    for await (const piece of stream) {
      digest.update(piece);
      waiting.push(piece);
      waitingBytes += piece.length;
      if (waitingBytes <= megabyte) continue;
      await this.#append(waiting);
      waiting = [];
      waitingBytes = 0;
    }

    const hash = digest.digest('hex');
    if (this.#fileSize === start && waitingBytes <= this.#memoryLeft) {
      const rest = Buffer.concat(waiting);
      this.#memoryLeft -= rest.length;
      return { size: rest.length, hash, read: (from, to) => rest.subarray(from, to) };
    }
    const file = await this.#append(waiting);
    const size = this.#fileSize - start;
    const read = (from = 0, to = size): Buffer => {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(to, size) - from));
      return bytes.subarray(0, readSync(file.fd, bytes, 0, bytes.length, start + from));
    };
    return { size, hash, read };
  }

  async close(): Promise<void> {
    try {
      await this.#file?.close();
    } finally {
      this.share?.release();
    }
  }

  async #makeRoomFor(bytes: number): Promise<void> {
    const missing = this.#fileSize + bytes - this.#diskTaken;
    if (missing <= 0) return;
    await this.share?.take('disk', missing);
    this.#diskTaken += missing;
  }

  async #append(pieces: Uint8Array[]): Promise<FileHandle> {
    const size = pieces.reduce((sum, { length }) => sum + length, 0);
    await this.#makeRoomFor(size);
    try {
      if (!this.#file) {
        const path = join(tmpdir(), `catalog-ingest-${randomUUID()}`);
        this.#file = await open(path, 'ax+', 0o600);
        await unlink(path);
      }
      const { bytesWritten } = pieces.length > 0 ? await this.#file.writev(pieces) : { bytesWritten: 0 };
      // A disk that is nearly full takes a part without an error.
      if (bytesWritten < size) await this.#file.appendFile(Buffer.concat(pieces).subarray(bytesWritten));
    } catch (error) {
      // The Functions host writes to the same disk, outside our budget.
      const isFull = this.share && ['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? '');
      throw isFull ? new Busy() : error;
    }
    this.#fileSize += size;
    return this.#file;
  }
}
