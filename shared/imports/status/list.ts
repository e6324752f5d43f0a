import pMap from 'p-map';
import type { Services } from '../../services.js';
import { Progress } from './progress.js';
import { noCounts } from './schemas.js';
import type { ImportList, ImportSummary } from './schemas.js';
import { unlessDown } from './status.js';
import { blobNames, parseMarkers } from '../stored/blob-names.js';
import { deserialise } from '../stored/format.js';
import { readManifest } from '../stored/manifest.js';

const afterEveryId = 'z';

/** Open imports come from their markers and ended ones from the database. Markers are read first, so none is missed. */
export async function listImports(
  { storage, catalog }: Services,
  limit: number,
  before = afterEveryId,
): Promise<ImportList> {
  const markers = parseMarkers(await storage.blobs.list(blobNames.markers)).filter(
    ({ uploadId }) => uploadId < before,
  );
  const records = await unlessDown(catalog.listImports(before, limit + 1));

  const open = new Map(markers.map(({ uploadId, correlationId }) => [uploadId, correlationId]));
  const ended = new Map(records?.map(({ uploadId, summary }) => [uploadId, summary]));
  const newestFirst = [...new Set([...open.keys(), ...ended.keys()])].sort().reverse();
  const page = newestFirst.slice(0, limit);

  async function summarise(uploadId: string): Promise<ImportSummary | undefined> {
    const correlationId = open.get(uploadId);
    if (correlationId === undefined) {
      const summary = deserialise<ImportSummary>(ended.get(uploadId) ?? '', 'import record');
      return { ...summary, counts: { ...noCounts(), ...summary.counts } };
    }
    const manifest = (await readManifest(storage.blobs, correlationId))?.manifest;
    // An upload that is still being read, or was given up, is no import.
    if (manifest?.uploadId !== uploadId) return undefined;
    return ((records && (await unlessDown(Progress.read(catalog, manifest)))) ?? new Progress(manifest))
      .summary;
  }

  const summaries = await pMap(page, summarise, { concurrency: 8 });
  return {
    items: summaries.filter((summary) => summary !== undefined),
    warnings: records ? [] : ['The database cannot be reached, so only open imports are listed.'],
    next: newestFirst.length > limit ? `/api/imports?limit=${limit}&before=${page.at(-1)}` : null,
  };
}
