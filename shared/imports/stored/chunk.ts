import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { giveWay } from '../../in-turns.js';
import type { Row } from '../../mapping/row.js';
import type { Blobs } from '../../storage/blobs.js';
import { isLastingStorageError } from '../../storage/storage-error.js';
import { blobNames } from './blob-names.js';
import { upgradeRow } from './format-1.js';
import { deserialiseUpTo, serialiseAs } from './format.js';
import type { Manifest } from './manifest.js';
import type { LookupWork, UndoRow } from './undo-chunk.js';

export interface Chunk {
  rows: UndoRow[];
  lookups?: LookupWork;
  /** The cells as they were sent, one list a row. Parsed on demand: only the file of rejected rows needs them. */
  originalCells(): string[][];
}

/** The chunk's blob is gone, damaged or locked away. Trying again will not help. */
export class LostChunk extends Error {}

/** Two lines of JSON: the rows, then their original cells. */
export function chunkText(rows: Row[], cells: string[][], lookups?: LookupWork): string {
  return `${serialiseAs(2, { rows, lookups })}\n${JSON.stringify(cells)}`;
}

export function compress(text: string): Promise<Buffer> {
  return promisify(gzip)(text, { level: 1, chunkSize: 256 * 1024 });
}

export async function readChunk(blobs: Blobs, manifest: Manifest, chunk: number): Promise<Chunk> {
  const bytes = manifest.inlineChunk
    ? Buffer.from(manifest.inlineChunk)
    : await download(blobs, blobNames.chunk(manifest.uploadId, chunk));
  await giveWay(manifest.chunks[chunk]?.rows ?? 0);
  const lineEnd = bytes.indexOf('\n');
  const { format, value } = deserialiseUpTo(2, bytes.toString('utf8', 0, lineEnd), 'chunk');
  const { rows: stored, lookups } = value as Pick<Chunk, 'rows' | 'lookups'>;
  const rows = format === 1 ? stored.map(upgradeRow) : stored;
  return { rows, lookups, originalCells: () => JSON.parse(bytes.toString('utf8', lineEnd)) as string[][] };
}

async function download(blobs: Blobs, name: string): Promise<Buffer> {
  const blob = await blobs.get(name).catch((cause: unknown) => {
    if (!isLastingStorageError(cause)) throw cause;
    throw new LostChunk(`The blob ${name} cannot be read (${cause.code}).`, { cause });
  });
  if (!blob) throw new LostChunk(`The blob ${name} is missing.`);
  try {
    return await promisify(gunzip)(blob.bytes, { chunkSize: 1024 * 1024 });
  } catch (cause) {
    throw new LostChunk(`The blob ${name} is damaged.`, { cause });
  }
}
