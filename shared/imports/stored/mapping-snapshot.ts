import type { Model, Snapshot } from '../../mapping/model.js';
import { resolveMapping } from '../../mapping/resolve/resolve.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from './blob-names.js';
import { deserialise, serialise } from './format.js';

/** Snapshots are small and never removed, since an import may be retried long after its mapping has changed. */
export async function saveSnapshot(
  blobs: Blobs,
  source: string,
  { hash = '', snapshot }: Model,
): Promise<void> {
  await blobs.put(blobNames.mapping(hash), Buffer.from(serialise(snapshot)));
  await blobs.put(blobNames.latestMapping(source), Buffer.from(serialise({ hash })));
}

export async function readSnapshot(blobs: Blobs, hash: string): Promise<Model> {
  const blob = await blobs.get(blobNames.mapping(hash));
  if (!blob) throw new Error(`The blob ${blobNames.mapping(hash)} is missing.`);
  return { ...resolveMapping(deserialise<Snapshot>(blob.bytes.toString(), 'mapping')), hash };
}

/** `source` stands for one mapping file on one database. */
export async function readLatestHash(blobs: Blobs, source: string): Promise<string | undefined> {
  const blob = await blobs.get(blobNames.latestMapping(source));
  return blob && deserialise<{ hash: string }>(blob.bytes.toString(), 'mapping').hash;
}
