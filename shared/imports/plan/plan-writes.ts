import { modelFor } from '../../files/options.js';
import { giveWay, mapInTurns } from '../../in-turns.js';
import { isOwnPhoto } from '../../mapping/model.js';
import type { Model } from '../../mapping/model.js';
import { hasImage } from '../../mapping/row.js';
import type { PhotoReference, Row } from '../../mapping/row.js';
import { wholeModel } from '../../mapping/whole-model.js';
import { rankOf } from '../stored/manifest.js';
import { removalLock } from '../stored/marks.js';
import { receiptKey } from '../stored/receipt.js';
import { toChanges } from './changes/to-changes.js';
import type { ChunkPlan, PlanJob } from './chunk-plan.js';
import { reportChanges } from './effects/report-changes.js';
import { JournalWriter } from './journal/journal-writer.js';
import { markInsert } from './later-inserts.js';
import { withWholeLists } from './lists/whole-lists.js';
import { neededParts } from './needed-parts.js';
import { rowsWithProducts } from './never-create.js';
import { Planner } from './planner.js';
import type { PlanInput } from './planner.js';
import { StoredFacts } from './stored-facts.js';
import { Tombstones } from './tombstones.js';

export interface WriteJob extends PlanJob, Pick<PlanInput, 'earlierLeaders'> {
  images: PlanInput['images'] & { prepare(photos: PhotoReference[]): Promise<void> };
}

/** Plans a chunk of an insert or an upsert. `whole` reads the columns that the mapping does not name. */
export async function planWrites(job: WriteJob, rows: Row[], whole?: Model): Promise<ChunkPlan | undefined> {
  const { catalog, manifest, chunk, images, earlierLeaders } = job;
  const model = modelFor(whole ?? job.model, manifest.options);
  const isUpsert = manifest.options.mode === 'upsert';
  const facts = new StoredFacts(catalog, model);
  const tombstones = new Tombstones(model, rankOf(manifest));
  await giveWay(rows.length);
  await facts.read(receiptKey(manifest, chunk), rows, isUpsert ? [tombstones.ask(rows)] : []);
  if (facts.hasReceipt) return undefined;

  const newImagesOf = (some: Row[]): PhotoReference[] =>
    some
      .flatMap((row) => row.photos ?? [])
      .filter((photo) => hasImage(photo) && !facts.images.isStored(photo));
  const mayCreate = manifest.options.create !== false;
  if (mayCreate) await images.prepare(newImagesOf(rows));
  const photos = rows.flatMap((row) => row.photos ?? []);
  const leaderIds = [...earlierLeaders.values()].flatMap(({ productId }) => productId ?? []);
  // Digests make the database read every image. Names alone need them only for the journal of rows that go.
  const withDigests = whole ? photos.length > 0 : photos.some(({ sought }) => !sought);
  const statedIds = rows.flatMap(({ statedId }) => statedId ?? []);
  const keys = [...leaderIds, ...statedIds, ...(isUpsert ? facts.matchedKeys : [])];
  if (keys.length > 0)
    await facts.readProducts(keys, withDigests, whole ? undefined : neededParts(model, manifest, rows));
  // Preparing an image can publish it for good, so here it waits until its product is known to exist.
  if (!mayCreate && photos.length > 0)
    await images.prepare(newImagesOf(rowsWithProducts(manifest, facts, rows)));

  const planner = new Planner({ manifest, facts, images, earlierLeaders, tombstones });
  const outcomes = await mapInTurns(withWholeLists(model, rows), (row) => planner.plan(row));
  const { effects, products, created } = planner;
  // Only now is it known that rows go, and must be kept with all their columns.
  if (!whole && !manifest.options.dryRun && effects.some(({ edits }) => edits.deletes.length > 0))
    return planWrites(job, rows, wholeModel(job.model, await job.liveSchema()));
  await planner.lookupErrors.complete(catalog);

  const tally = await reportChanges(catalog, model, effects);
  const writer = new JournalWriter(job, model);
  await writer.noteEffects(effects);
  await giveWay(rows.length);
  const { changes, newLookups } = toChanges(model, [...products.values()]);
  // A new product's own photos go when it goes, so they need no note.
  writer.noteCreated(newLookups.filter(({ mapped }) => effects.length > 0 || !isOwnPhoto(mapped)));
  if (photos.length > 0) writer.provideCopies(effects, newLookups);
  const { changes: keeping, journal } = writer.close(tally);
  const ordering = isUpsert ? tombstones.guard(created) : markInsert(job);
  return {
    changes: changes.length > 0 ? [removalLock('shared'), ...ordering, ...keeping, ...changes] : [],
    results: { rows: outcomes, newProducts: planner.outcomes.newProductRules },
    journal,
  };
}
