import type { Column } from '../../files/columns.js';
import type { Options } from '../../files/options.js';
import { Problem, quote } from '../../problem.js';
import type { Blobs } from '../../storage/blobs.js';
import { noCounts } from '../status/schemas.js';
import type { Counts, SourceInfo } from '../status/schemas.js';
import { blobNames } from './blob-names.js';
import { deserialiseUpTo, serialiseAs } from './format.js';
import type { Format } from './format.js';

export interface ChunkEntry {
  rows: number;
  /** Rows that were rejected when the upload was read. */
  rejected: number;
  /** The attempt whose receipt counts for this chunk. */
  attempt: number;
}

/** The commit point of an upload. Before it is written nothing counts; after that, the import will finish. */
export interface Manifest {
  correlationId: string;
  uploadId: string;
  acceptedAt: string;
  /** Its true time is not known, so it counts as earlier than every other import. */
  ranksFirst?: boolean;
  /** Of the content and the options. It tells a repeated request from a reused key. */
  fingerprint: string;
  options: Options;
  /** The hash of the mapping's snapshot. Missing for the built-in one. */
  mapping?: string;
  /** The import that this one takes back. */
  undoes?: Pick<Manifest, 'correlationId' | 'uploadId' | 'acceptedAt' | 'ranksFirst'>;
  source?: SourceInfo;
  columns: Column[];
  warnings: string[];
  chunks: ChunkEntry[];
  /** A small import's only chunk, which saves a blob. */
  inlineChunk?: string;
  hasImages: boolean;
  /** Rows have photos that are not in the upload, and that the worker must find. */
  hasPhotosToFind?: boolean;
  /** How many chunks run side by side. Chunk n is followed by chunk n + lanes. */
  lanes: number;
  /** Rows may depend on earlier ones. Where this is missing, a single lane says so. */
  isOrdered?: boolean;
  /** No two rows of this upsert can find the same product, so no product need note which row did. */
  findsEachOnce?: boolean;
  /** Its one lane runs from the last chunk to the first. */
  isReversed?: boolean;
  /** Rows have versions, and some add stock to a product of an earlier chunk. Receipts then say what was before. */
  checksVersionsLater?: boolean;
  /** Rises with each retry by the user. */
  attempt: number;
  isCanceled?: boolean;
  /** Why a queue message could not become an import. */
  error?: { code: string; message: string };
  /** Lets the status answer without the database. */
  ended?: { at: string; counts: Counts };
}

export interface StoredManifest {
  manifest: Manifest;
  etag: string;
}

export const correlationIdPattern = /^[A-Za-z0-9][\w.:-]{0,127}$/;

export async function readManifest(blobs: Blobs, correlationId: string): Promise<StoredManifest | undefined> {
  const blob =
    correlationIdPattern.test(correlationId) && (await blobs.get(blobNames.manifest(correlationId)));
  if (!blob) return undefined;
  const manifest = deserialiseUpTo(4, blob.bytes.toString(), 'manifest').value as Manifest;
  if (manifest.ended) manifest.ended.counts = { ...noCounts(), ...manifest.ended.counts };
  return { manifest, etag: blob.etag };
}

export async function requireManifest(blobs: Blobs, correlationId: string): Promise<StoredManifest> {
  const stored = await readManifest(blobs, correlationId);
  if (stored) return stored;
  throw new Problem(
    404,
    'not_found',
    `There is no import ${quote(correlationId)}. Check the ID; old imports expire.`,
  );
}

/** The lowest that will do. An earlier release refuses a higher one, where it would misread the rows. */
function formatOf({ options, undoes, hasPhotosToFind }: Manifest): Format {
  // It would ignore the option, and insert.
  if (options.create === false) return 4;
  // It would take such photos for uploaded images.
  if (hasPhotosToFind) return 3;
  // It would take these rows for new products.
  return undoes || options.mode === 'delete' || options.match ? 2 : 1;
}

/** Undefined when someone else has written it since `etag` was read, or at all if there is no `etag`. */
export async function writeManifest(
  blobs: Blobs,
  manifest: Manifest,
  etag?: string,
): Promise<StoredManifest | undefined> {
  const written = await blobs.putIf(
    blobNames.manifest(manifest.correlationId),
    Buffer.from(serialiseAs(formatOf(manifest), manifest)),
    etag,
  );
  return written === undefined ? undefined : { manifest, etag: written };
}

/** The number of each chunk's first row. */
export function firstRows({ chunks }: Manifest): number[] {
  let next = 1;
  return chunks.map(({ rows }) => (next += rows) - rows);
}

/** The import's place in the order in which imports take effect. */
export function rankOf({ ranksFirst, acceptedAt }: Pick<Manifest, 'ranksFirst' | 'acceptedAt'>): number {
  return ranksFirst ? 0 : Date.parse(acceptedAt);
}

/** The chunks in the order in which they are run. */
export function runOrder({ chunks, isReversed }: Manifest): number[] {
  const order = [...chunks.keys()];
  return isReversed ? order.reverse() : order;
}
