import pMap from 'p-map';
import type { Log } from '../../log.js';
import { MappingError } from '../../mapping/mapping-error.js';
import { once } from '../../once.js';
import { messageOf } from '../../problem.js';
import type { Services } from '../../services.js';
import { blobNames, parseMarkers } from '../stored/blob-names.js';
import { findDrift } from './drift.js';
import { settleMarker } from './open-work.js';
import type { Tally } from './open-work.js';
import { readLatestReport, saveReport } from './report.js';
import type { Report } from './report.js';
import { applyRetention } from './retention.js';

/** A duplicate message costs one look-up, so this can be short. Whoever asks for a run wants no waiting at all. */
const stalledAfterMs = { schedule: 60_000, request: -Infinity, start: -Infinity };

/** Safe to run at any time, also twice at once. A step that fails is reported and does not stop the others. */
export async function reconcile(
  services: Services,
  trigger: Report['trigger'],
  log: Log,
  now = Date.now(),
): Promise<Report> {
  const { storage, catalog, mappings } = services;
  const startedAt = new Date().toISOString();
  const problems = new Set<string>();

  async function step<Result>(what: string, action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (error) {
      log.warn(`Reconciliation could not ${what}: ${JSON.stringify(messageOf(error))}`);
      const cause = error instanceof MappingError ? error.message : 'The log has the cause.';
      if (problems.size < 20) problems.add(`Could not ${what}. ${cause}`);
      return undefined;
    }
  }

  const isDatabaseUp = (await step('reach the database', () => catalog.ping().then(() => true))) ?? false;
  const surveyQueue = once(() => storage.chunks.survey());
  const sweep = { services, now, stalledAfterMs: stalledAfterMs[trigger], isDatabaseUp, surveyQueue, log };
  const markers = parseMarkers(await storage.blobs.list(blobNames.markers));
  const tallies = await pMap(
    markers,
    (marker) => step(`settle import ${marker.correlationId}`, () => settleMarker(sweep, marker)),
    { concurrency: 8 },
  );
  const sum = (key: keyof Tally): number => tallies.reduce((total, tally) => total + (tally?.[key] ?? 0), 0);

  const previous = await step('read the last report', () => readLatestReport(storage.blobs));
  const expired = isDatabaseUp ? await step('apply retention', () => applyRetention(services, now)) : 0;
  if (isDatabaseUp) await step('resolve the mapping against the tables', () => mappings.refresh());
  const drift = isDatabaseUp
    ? await step('check for drift', async () => findDrift(catalog, await mappings.current(), previous?.drift))
    : null;

  const report: Report = {
    startedAt,
    finishedAt: new Date().toISOString(),
    trigger,
    openImports: sum('openImports'),
    chunksQueued: sum('chunksQueued'),
    importsClosed: sum('importsClosed'),
    uploadsRemoved: sum('uploadsRemoved'),
    importsExpired: expired ?? 0,
    drift: drift ?? null,
    problems: [...problems],
  };
  await saveReport(storage.blobs, report);
  for (const { message } of drift?.identities ?? []) log.warn(message);
  if (report.chunksQueued > 0) log.info(`Reconciliation queued ${report.chunksQueued} chunks.`);
  return report;
}
