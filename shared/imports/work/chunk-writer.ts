import { setTimeout as sleep } from 'node:timers/promises';
import { CatalogError, isFailure } from '../../database/catalog-error.js';
import type { Catalog } from '../../database/catalog.js';
import type { Change } from '../../database/changes.js';
import type { NewReceipt } from '../../database/history.js';
import { refuseChangedSchema } from '../../database/schema-change.js';
import { giveWay } from '../../in-turns.js';
import type { Log } from '../../log.js';
import type { Model } from '../../mapping/model.js';
import type { Remark, Row } from '../../mapping/row.js';
import { once } from '../../once.js';
import { quote } from '../../problem.js';
import type { Blobs } from '../../storage/blobs.js';
import { rejected } from '../plan/chunk-plan.js';
import type { ChunkPlan } from '../plan/chunk-plan.js';
import { planWrites } from '../plan/plan-writes.js';
import { planDeletes } from '../remove/plan-deletes.js';
import { MissingGrants } from '../remove/rights.js';
import type { EarlierLeader } from '../status/results.js';
import { readNote, writeNote } from '../stored/chunk-notes.js';
import type { Manifest } from '../stored/manifest.js';
import { newReceipt, receiptKey } from '../stored/receipt.js';
import type { LookupWork } from '../stored/undo-chunk.js';
import { planLookups } from '../undo/plan-lookups.js';
import { planUndo } from '../undo/plan-undo.js';
import type { ChunkImages } from './chunk-images.js';
import { CulpritSearch } from './culprit-search.js';
import type { Refusal, Trial } from './culprit-search.js';

export interface ChunkJob {
  catalog: Catalog;
  blobs: Blobs;
  model: Model;
  manifest: Manifest;
  chunk: number;
  /** The rows that passed validation. */
  rows: Row[];
  lookups?: LookupWork;
  images: Pick<ChunkImages, 'prepare' | 'prepared' | 'damaged'>;
  earlierLeaders: ReadonlyMap<number, EarlierLeader>;
  log: Log;
}

interface Plan {
  changes: Change[];
  receipt: NewReceipt;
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
  #liveSchema = once(() => this.job.catalog.describe());

  constructor(private readonly job: ChunkJob) {}

  /** False when its time ran out in the search for refused rows. The next call goes on from there. */
  async write(): Promise<boolean> {
    try {
      if (this.job.lookups) return await this.#commitLookups();
      return (await this.#commits(1)) || (await this.#writeWithSearch());
    } catch (error) {
      if (isFailure(error, 'unexpected')) await refuseChangedSchema(this.job.catalog, this.job.model);
      throw error;
    }
  }

  async #writeWithSearch(): Promise<boolean> {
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
    // Rows must not be rejected for good over a column that was narrowed after they had passed its rules.
    // Only a saved mapping, which has a hash, took those rules from the live columns.
    if (this.job.model.hash) await refuseChangedSchema(this.job.catalog, this.job.model);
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
    const { catalog, manifest, rows } = this.job;
    const plan = await this.#plan(rows);
    if (!plan) return;
    await giveWay(rows.length);
    try {
      await catalog.write(manifest.options.dryRun ? [] : plan.changes, plan.receipt);
      this.mayHaveWritten = true;
    } catch (error) {
      // The commit may have happened and only its reply been lost. The next look-up settles that by the receipt.
      if (isFailure(error, 'unavailable', 'transient')) this.mayHaveWritten = true;
      throw error;
    }
  }

  /** Undefined when the chunk already has its receipt. */
  async #plan(rows: Row[]): Promise<Plan | undefined> {
    const { manifest, chunk } = this.job;
    const plan = await this.#planFor(rows.filter((row) => !this.#search?.refusalOf(row)));
    if (!plan) return undefined;
    await giveWay(rows.length);
    const planned = new Map(plan.results.rows.map((outcome) => [outcome.row, outcome]));
    const outcomes = rows.map((row) => planned.get(row.row) ?? rejected(row, [this.#refusalRemark(row)]));
    const receipt = newReceipt(manifest, chunk, { ...plan.results, rows: outcomes }, rows);
    return { changes: plan.changes, receipt: { ...receipt, journal: plan.journal } };
  }

  #planFor(rows: Row[]): Promise<ChunkPlan | undefined> {
    const job = { ...this.job, liveSchema: this.#liveSchema };
    if (job.lookups) return planLookups(job, job.lookups);
    if (job.manifest.undoes) return planUndo(job, rows);
    return job.manifest.options.mode === 'delete' ? planDeletes(job, rows) : planWrites(job, rows);
  }

  #refusalRemark(row: Row): Remark {
    const remark = refusalRemark(this.#search?.refusalOf(row), this.#search?.ruleOf(row));
    // What was unique before has been taken by someone since.
    return this.job.manifest.undoes && remark.code === 'duplicate' ? { ...remark, code: 'conflict' } : remark;
  }

  /** A refusal here has no row to blame, and must not hold up the rows of the undo. */
  async #commitLookups(): Promise<boolean> {
    const { catalog, manifest, chunk, log } = this.job;
    try {
      if (await this.#commits(refusalsBeforeSearch - 1)) return true;
      await this.#commit();
    } catch (error) {
      if (!(error instanceof MissingGrants) && !isFailure(error, 'duplicate', 'refused')) throw error;
      log.warn(`Some lookup rows were left as they are: ${error.message}`);
      await catalog.addReceipts([newReceipt(manifest, chunk, { rows: [], leftLookups: true })]);
      this.mayHaveWritten = true;
    }
    return true;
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
function refusalRemark(refusal: Refusal | undefined, rule: string | undefined): Remark {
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
        message: `${rule ? `The constraint or trigger ${quote(rule)}` : 'A constraint or trigger'} in the database refused this row. ${where}`,
      };
}
