import { setTimeout as sleep } from 'node:timers/promises';
import { CatalogError, isFailure } from '../../database/catalog-error.js';
import type { Catalog } from '../../database/catalog.js';
import { noChanges } from '../../database/change-set.js';
import type { ChangeSet, NewPhoto } from '../../database/change-set.js';
import type { Log } from '../../log.js';
import type { PhotoReference, Remark, Row } from '../../mapping/row.js';
import type { Blobs } from '../../storage/blobs.js';
import { Planner, rejected } from '../plan/planner.js';
import { StoredFacts } from '../plan/stored-facts.js';
import { toChangeSet } from '../plan/to-change-set.js';
import type { EarlierLeader } from '../status/results.js';
import { readNote, writeNote } from '../stored/chunk-notes.js';
import type { Manifest } from '../stored/manifest.js';
import { newReceipt, receiptKey } from '../stored/receipt.js';
import type { ReceiptResults } from '../stored/receipt.js';
import type { ChunkImages } from './chunk-images.js';
import { CulpritSearch } from './culprit-search.js';
import type { Refusal, Trial } from './culprit-search.js';

export interface ChunkJob {
  catalog: Catalog;
  blobs: Blobs;
  manifest: Manifest;
  chunk: number;
  /** The rows that passed validation. */
  rows: Row[];
  images: Pick<ChunkImages, 'prepare' | 'prepared' | 'damaged'>;
  earlierLeaders: ReadonlyMap<number, EarlierLeader>;
  log: Log;
}

interface Plan {
  changes: ChangeSet;
  results: ReceiptResults;
}

/** A race ends when the plan is made again. A refusal that outlasts this many plans is the data's own fault. */
const refusalsBeforeSearch = 3;
const maxHiccups = 6;
const maxFruitlessSearches = 3;
const retryForMs = 30_000;
/** Far below the function's time limit, at which the host would kill the process. */
const searchForMs = 20_000;

/** Writes one chunk and its receipt: look up, plan, write, and again from the start whenever the write fails. */
export class ChunkWriter {
  /** False if the receipt that was found is certainly another worker's. */
  mayHaveWritten = false;
  #search?: CulpritSearch;

  constructor(private readonly job: ChunkJob) {}

  /** False when its time ran out in the search for refused rows. The next call goes on from there. */
  async write(): Promise<boolean> {
    if (await this.#commits(1)) return true;

    const { blobs, manifest, chunk, rows } = this.job;
    const key = receiptKey(manifest, chunk);
    const earlier = await readNote(blobs, 'search', key);
    const search = (this.#search = new CulpritSearch(rows, earlier?.note));
    let isDone = false;
    try {
      isDone = await this.#commitWithoutCulprits(search);
      return isDone;
    } finally {
      // Also after an error: an outage must not send the search back to its start.
      if (!isDone) await writeNote(blobs, 'search', key, search.note);
    }
  }

  async #commitWithoutCulprits(search: CulpritSearch): Promise<boolean> {
    if (!search.isUnderWay && (await this.#commits(refusalsBeforeSearch - 1))) return true;
    const deadline = Date.now() + searchForMs;
    const report = (row: number, reason: string): void =>
      this.job.log.warn(`The database refused row ${row}: ${reason}`);

    for (let fruitless = 0; fruitless < maxFruitlessSearches;) {
      const known = search.culpritCount;
      if (!(await search.run(this.#trial, deadline, report))) return false;
      if (await this.#commits(refusalsBeforeSearch)) return true;
      if (search.culpritCount === known) fruitless++;
    }
    throw new CatalogError(
      'transient',
      'The database keeps refusing the chunk, though each of its rows passes.',
    );
  }

  async #commits(tries: number): Promise<boolean> {
    for (let tried = 0; tried < tries; tried++) {
      if (!(await this.#refusalOf(() => this.#commit()))) return true;
    }
    return false;
  }

  #trial: Trial = (rows) =>
    this.#refusalOf(async () => {
      const plan = await this.#plan(rows);
      if (plan) await this.job.catalog.write(plan.changes);
    });

  async #commit(): Promise<void> {
    const { catalog, manifest, chunk, rows } = this.job;
    const plan = await this.#plan(rows);
    if (!plan) return;
    const receipt = newReceipt(manifest, chunk, plan.results);
    try {
      await catalog.write(manifest.options.dryRun ? noChanges() : plan.changes, receipt);
      this.mayHaveWritten = true;
    } catch (error) {
      // The commit may have happened and only its reply been lost. The next look-up settles that by the receipt.
      if (isFailure(error, 'unavailable', 'transient')) this.mayHaveWritten = true;
      throw error;
    }
  }

  /** Undefined when the chunk already has its receipt. */
  async #plan(rows: Row[]): Promise<Plan | undefined> {
    const { catalog, manifest, chunk, images, earlierLeaders } = this.job;
    const candidates = rows.filter((row) => !this.#search?.refusalOf(row));
    const known = await StoredFacts.read(catalog, receiptKey(manifest, chunk), candidates);
    if (known.hasReceipt) return undefined;

    const photos = candidates.flatMap((row) => row.photos ?? []);
    await images.prepare(photos.filter(({ hash }) => known.storedPhotoId(hash) === undefined));
    const leaderIds = [...earlierLeaders.values()].flatMap(({ productId }) => productId ?? []);
    await known.readProducts(catalog, [
      ...leaderIds,
      ...(manifest.options.mode === 'upsert' ? known.heldProductIds : []),
    ]);

    const planner = new Planner({ manifest, known, damaged: images.damaged, earlierLeaders });
    const outcomes = rows.map((row) => {
      const refusal = this.#search?.refusalOf(row);
      return refusal ? rejected(row, [refusalRemark(refusal)]) : planner.plan(row);
    });
    const newPhoto = ({ hash, fileName }: PhotoReference): NewPhoto => {
      const image = images.prepared.get(hash);
      if (!image) throw new Error(`The image ${hash} was planned but not prepared.`);
      return { hash, fileName, ...image, goneId: known.photos.get(hash)?.photoId };
    };
    return {
      changes: toChangeSet(planner, newPhoto),
      results: { rows: outcomes, knownPhotos: known.storedPhotoIds },
    };
  }

  /** Runs a write, again after each deadlock or dropped connection. Returns the database's refusal, if any. */
  async #refusalOf(write: () => Promise<void>): ReturnType<Trial> {
    const deadline = Date.now() + retryForMs;
    for (let hiccups = 1; ; hiccups++) {
      try {
        await write();
        return undefined;
      } catch (error) {
        if (isFailure(error, 'duplicate', 'refused')) return error;
        // One more try tells a dropped connection from an outage, which is better waited out on the queue.
        const mayPass = isFailure(error, 'transient')
          ? hiccups < maxHiccups
          : isFailure(error, 'unavailable') && hiccups === 1;
        if (!mayPass || Date.now() > deadline) throw error;
        await sleep(20 * 2 ** hiccups * (0.5 + Math.random()));
      }
    }
  }
}

/** The database's own words can quote other people's data, so they go to the log alone. */
function refusalRemark(refusal: Refusal): Remark {
  const where = "The service's log has the database's message, under this import's ID.";
  return refusal === 'duplicate'
    ? {
        field: null,
        code: 'duplicate',
        message: `A unique index in the database already holds one of this row's values. ${where}`,
      }
    : {
        field: null,
        code: 'database_rule',
        message: `A constraint or trigger in the database refused this row. ${where}`,
      };
}
