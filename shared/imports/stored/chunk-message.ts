import { z } from 'zod';
import type { Queue } from '../../storage/queue.js';
import { deserialise, serialise } from './format.js';
import type { Manifest } from './manifest.js';
import { receiptKey } from './receipt.js';

const count = z.int().nonnegative();

const messageSchema = z.object({
  correlationId: z.string(),
  uploadId: z.string(),
  chunk: count,
  attempt: count,
  /** How often the chunk was put back, to wait for the database or to go on with a search. */
  waits: count.default(0),
  /** How many of those times it was no outage: the write did not get through, or a setting was wrong. */
  stalls: count.default(0),
});

export type ChunkMessage = z.infer<typeof messageSchema>;

export function parseChunkMessage(text: string): ChunkMessage | undefined {
  try {
    return messageSchema.parse(deserialise(text, 'message'));
  } catch {
    return undefined;
  }
}

export async function queueChunks(queue: Queue, manifest: Manifest, chunks: number[]): Promise<void> {
  const { correlationId } = manifest;
  await Promise.all(
    chunks.map((chunk) => queue.send(serialise({ correlationId, ...receiptKey(manifest, chunk) }))),
  );
}
