import { refuseChangedSchema } from '../../database/schema-change.js';
import type { Log } from '../../log.js';
import type { Row } from '../../mapping/row.js';
import type { Services } from '../../services.js';
import { abandonChunks } from '../cancel-and-retry.js';
import { readResults } from '../status/results.js';
import type { EarlierLeader } from '../status/results.js';
import { readChunk } from '../stored/chunk.js';
import { firstRows } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { ChunkImages, withImageMemory } from './chunk-images.js';
import { ChunkWriter } from './chunk-writer.js';
import { withFetchedPhotos } from './fetch-photos.js';

/**
 * - `written`: the chunk has its receipt, and this run may have been the one that wrote it.
 * - `found`: it certainly was another worker that did.
 * - `unfinished`: the run's time was up, and the next one goes on.
 */
export type ChunkRun = 'written' | 'found' | 'unfinished';

export async function runChunk(
  services: Services,
  manifest: Manifest,
  chunk: number,
  log: Log,
): Promise<ChunkRun> {
  const { storage, catalog, mappings } = services;
  const model = await mappings.of(manifest);
  const { rows: all, lookups } = await readChunk(storage.blobs, manifest, chunk);
  const valid = all.filter((row) => !row.errors);

  const earlierLeaders = await readEarlierLeaders(services, manifest, chunk, valid);
  if ([...earlierLeaders.values()].some(({ outcome }) => outcome === 'canceled')) {
    await abandonChunks(services, manifest, [chunk], { outcome: 'canceled' });
    return 'written';
  }

  // A column that has lost decimals or characters since the rows were checked would take them without an error.
  if (model.hash !== undefined && model.hash !== (await mappings.latestHash()))
    await refuseChangedSchema(catalog, model);

  const rows = await withFetchedPhotos(services, manifest.uploadId, model.photos, valid);
  if (!rows) return 'unfinished';

  return withImageMemory(rows, async () => {
    const { blobs } = storage;
    const images = new ChunkImages(services, manifest, model.photos);
    if (manifest.options.preview) await images.keepThumbnails(valid, rows);
    const writer = new ChunkWriter({
      catalog,
      blobs,
      model,
      manifest,
      chunk,
      rows,
      lookups,
      images,
      earlierLeaders,
      log,
    });
    if (!(await writer.write())) return 'unfinished';
    return writer.mayHaveWritten ? 'written' : 'found';
  });
}

/** Such an import runs in one lane, so the earlier chunks have their receipts. */
async function readEarlierLeaders(
  services: Services,
  manifest: Manifest,
  chunk: number,
  rows: Row[],
): Promise<Map<number, EarlierLeader>> {
  const starts = firstRows(manifest);
  const wanted = new Set(
    rows.flatMap(({ follows }) => (follows && follows < (starts[chunk] ?? 0) ? follows : [])),
  );
  const holding = new Set([...wanted].map((row) => starts.findLastIndex((start) => start <= row)));

  const leaders = new Map<number, EarlierLeader>();
  for (const earlier of holding) {
    const chunkResults = await readResults(services, manifest, earlier, true);
    const before = manifest.checksVersionsLater ? chunkResults.productsBefore() : undefined;
    for (const result of chunkResults.results.filter(({ row }) => wanted.has(row)))
      leaders.set(result.row, { ...result, before: before?.get(result.row) });
  }
  return leaders;
}
