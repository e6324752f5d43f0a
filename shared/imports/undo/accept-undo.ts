import { randomUUID } from 'node:crypto';
import type { Log } from '../../log.js';
import { idFieldName } from '../../mapping/id-match.js';
import { Problem } from '../../problem.js';
import type { Services } from '../../services.js';
import { commitStaged, replayOf, startImport } from '../accept/accept.js';
import type { Accepted } from '../accept/accept.js';
import { derivedId } from '../accept/derived-id.js';
import { Staging } from '../accept/staging.js';
import { Progress } from '../status/progress.js';
import { readManifest, requireManifest } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';
import { FirstImport, cannotUndo } from './first-import.js';
import { stageUndo } from './stage-undo.js';

export interface UndoWish {
  dryRun: boolean;
  /** A new undo, though there is one. */
  again: boolean;
  /** The request's idempotency key. */
  key?: string;
}

const lookupsStay =
  'The import is from a release that did not note which lookup rows and shared photos it made, so those stay.';

/** Asking twice gives the same undo. A dry run is a look at the present, so each is new. */
function idFor(
  { storage }: Services,
  { uploadId, attempt }: Manifest,
  { dryRun, again, key }: UndoWish,
): Promise<string> {
  if (!dryRun && !again) return derivedId(storage.blobs, 'undo', uploadId, attempt);
  return key === undefined
    ? Promise.resolve(randomUUID())
    : derivedId(storage.blobs, 'undo', uploadId, Number(dryRun), key);
}

function requireUndoable({ manifest, hasEnded, openChunks, receipts }: Progress): void {
  if (manifest.options.dryRun)
    throw new Problem(409, 'dry_run', 'A dry run has changed nothing, so there is nothing to undo.');
  if (!hasEnded)
    throw new Problem(
      409,
      'still_running',
      'The import has not ended. Wait for it or cancel it, and then undo it.',
    );
  if (openChunks.length > 0)
    throw cannotUndo(
      "The import's results are not in the database. It ran on another, or on one that has since been restored.",
    );
  if (receipts.some((receipt) => receipt?.counts.updated && !receipt.isJournaled))
    throw cannotUndo('The import updated products under a release that did not keep their earlier values.');
}

async function store(services: Services, first: Manifest, wish: UndoWish): Promise<Accepted> {
  const { storage, catalog, mappings } = services;
  const { dryRun } = wish;
  const correlationId = await idFor(services, first, wish);
  const fingerprint = `undo ${first.uploadId}`;
  const existing = await readManifest(storage.blobs, correlationId);
  if (existing) return replayOf(existing, fingerprint);

  const progress = await Progress.read(catalog, first);
  requireUndoable(progress);
  const staging = new Staging(storage.blobs, correlationId);
  let chunks: Manifest['chunks'];
  try {
    chunks = await stageUndo(new FirstImport(services, progress), await mappings.of(first), staging, dryRun);
    await staging.finish();
  } catch (error) {
    await staging.discard();
    throw error;
  }
  const isFromEarlierRelease = progress.receipts.some(
    (receipt) => receipt?.counts.inserted && !receipt.isJournaled,
  );
  return commitStaged(storage.blobs, staging, {
    correlationId,
    uploadId: staging.uploadId,
    acceptedAt: new Date().toISOString(),
    fingerprint,
    options: { mode: first.options.mode, map: [], dryRun },
    mapping: first.mapping,
    undoes: {
      correlationId: first.correlationId,
      uploadId: first.uploadId,
      acceptedAt: first.acceptedAt,
      ranksFirst: first.ranksFirst,
    },
    columns: [{ column: idFieldName, field: idFieldName }],
    warnings: isFromEarlierRelease ? [lookupsStay] : [],
    chunks,
    hasImages: false,
    lanes: 1,
    isOrdered: true,
    isReversed: !first.isReversed,
    attempt: 0,
  });
}

/** Makes the import that takes another back. Unlike an upload it needs the database, which has the earlier values. */
export async function acceptUndo(
  services: Services,
  correlationId: string,
  wish: UndoWish,
  log: Log,
): Promise<Accepted> {
  const { manifest } = await requireManifest(services.storage.blobs, correlationId);
  const accepted = await store(services, manifest, wish);
  await startImport(services, accepted, log);
  return accepted;
}
