import { createHash, randomUUID } from 'node:crypto';
import { readSync } from 'node:fs';
import { open, unlink } from 'node:fs/promises';
import type { FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { megabyte } from './limits.js';

/** Bytes that can be read again and at any offset. */
export interface Content {
  size: number;
  /** SHA-256, in hex. */
  hash: string;
  read(start?: number, end?: number): Buffer;
}

const blockSize = 64 * 1024;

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
  #memoryLeft = megabyte;

  /** Calls must not overlap: each appends to the one file. */
  async keep(stream: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Content> {
    const digest = createHash('sha256');
    const start = this.#fileSize;
    let waiting: Uint8Array[] = [];
    let waitingBytes = 0;
    for await (const piece of stream) {
      digest.update(piece);
      waiting.push(piece);
      waitingBytes += piece.length;
      if (waitingBytes <= megabyte) continue;
      await this.#append(Buffer.concat(waiting));
      waiting = [];
      waitingBytes = 0;
    }

    const hash = digest.digest('hex');
    const rest = Buffer.concat(waiting);
    if (this.#fileSize === start && rest.length <= this.#memoryLeft) {
      this.#memoryLeft -= rest.length;
      return { size: rest.length, hash, read: (from, to) => rest.subarray(from, to) };
    }
    const file = await this.#append(rest);
    const size = this.#fileSize - start;
    const read = (from = 0, to = size): Buffer => {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(to, size) - from));
      return bytes.subarray(0, readSync(file.fd, bytes, 0, bytes.length, start + from));
    };
    return { size, hash, read };
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  async #append(bytes: Buffer): Promise<FileHandle> {
    if (!this.#file) {
      const path = join(tmpdir(), `catalog-ingest-${randomUUID()}`);
      this.#file = await open(path, 'ax+', 0o600);
      await unlink(path);
    }
    await this.#file.appendFile(bytes);
    this.#fileSize += bytes.length;
    return this.#file;
  }
}
