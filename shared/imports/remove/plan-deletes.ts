import { modelFor } from '../../files/options.js';
import { mapInTurns } from '../../in-turns.js';
import { Links } from '../../mapping/links.js';
import type { Row } from '../../mapping/row.js';
import { wholeModel } from '../../mapping/whole-model.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { Id } from '../../values/value-type.js';
import { orderOfStored } from '../plan/changes/ledger.js';
import { checksOf } from '../plan/changes/to-changes.js';
import { rejected } from '../plan/chunk-plan.js';
import type { ChunkPlan, PlanJob } from '../plan/chunk-plan.js';
import { JournalWriter } from '../plan/journal/journal-writer.js';
import { insertedLater } from '../plan/later-inserts.js';
import { Outcomes } from '../plan/outcomes.js';
import type { Claim, RowEffect } from '../plan/planned-rows.js';
import { ProductMatcher } from '../plan/product-matcher.js';
import { rowToolsFor } from '../plan/row-tools.js';
import { RowVerdict } from '../plan/row-verdict.js';
import { StoredFacts } from '../plan/stored-facts.js';
import { Tombstones } from '../plan/tombstones.js';
import { conflicts } from '../plan/version-check.js';
import { rankOf } from '../stored/manifest.js';
import { addMarks, removalLock } from '../stored/marks.js';
import { receiptKey } from '../stored/receipt.js';
import type { RowOutcome } from '../stored/receipt.js';
import { deletion, outcomeOfStored } from './deleted-product.js';
import { Removals } from './removals.js';

interface Target {
  row: Row;
  verdict: RowVerdict;
  product?: StoredProduct;
  /** What found it, or found nothing. */
  sought?: Claim;
  isSuperseded?: boolean;
}

const superseded = {
  field: null,
  code: 'superseded',
  message: 'Not deleted, because an import accepted later has created or set the product.',
};

/** Decides what each row of a delete does. */
class DeletePlanner {
  readonly effects: RowEffect[] = [];
  /** Products that were not there must still not be when their tombstones are written. */
  readonly missing: Claim[] = [];
  readonly subjects: string[] = [];
  readonly tombstones: Tombstones;
  #rank: number;
  #matcher: ProductMatcher;
  #outcomes: Outcomes;
  #deletedBy = new Map<StoredProduct, Target>();

  constructor(
    { manifest }: PlanJob,
    private readonly facts: StoredFacts,
    private readonly removals: Removals,
    private readonly laterIds: ReadonlySet<Id>,
  ) {
    this.#rank = rankOf(manifest);
    this.#matcher = new ProductMatcher(facts, rowToolsFor(manifest, facts).lookups, true);
    this.#outcomes = new Outcomes(facts.model, manifest.options.dryRun);
    this.tombstones = new Tombstones(facts.model, this.#rank);
  }

  aim(row: Row): Target {
    const verdict = new RowVerdict(row.version !== undefined);
    const target: Target = { row, verdict, ...this.#matcher.find(row, verdict) };
    const { product } = target;
    if (!product) return target;
    const earlier = this.#deletedBy.get(product);
    if (earlier) return { ...target, verdict: earlier.verdict };

    verdict.errors.push(...conflicts(row, product));
    target.isSuperseded =
      this.laterIds.has(product.id) || this.facts.stampsOf(product, this.#rank).isWantedLater;
    if (verdict.stands && !target.isSuperseded) {
      this.#deletedBy.set(product, target);
      this.removals.addProduct(product.row, verdict);
    }
    return target;
  }

  /** Call it when the removals are settled. */
  conclude(target: Target): RowOutcome {
    const { row, verdict, product, sought } = target;
    if (!verdict.stands) return rejected(row, verdict.errors);
    const sent = this.tombstones.subjectsOf(row.values).slice(0, 1);
    if (!product) {
      if (sought) this.missing.push(sought);
      this.subjects.push(...sent);
      return { row: row.row, outcome: 'unchanged' };
    }
    if (target.isSuperseded)
      return { ...outcomeOfStored(this.#outcomes, row, 'unchanged', product), warnings: [superseded] };
    if (this.#deletedBy.get(product) !== target) return { row: row.row, outcome: 'unchanged' };

    const outcome = outcomeOfStored(this.#outcomes, row, 'deleted', product);
    const marks = [...new Set([...sent, ...this.tombstones.subjectsOf(product.values)])];
    this.subjects.push(...marks);
    this.effects.push(deletion(outcome, product, this.removals, marks));
    return outcome;
  }
}

export async function planDeletes(job: PlanJob, rows: Row[]): Promise<ChunkPlan | undefined> {
  const { catalog, manifest, chunk } = job;
  const live = await job.liveSchema();
  const model = modelFor(wholeModel(job.model, live), manifest.options);
  const facts = new StoredFacts(catalog, model);
  await facts.read(receiptKey(manifest, chunk), rows);
  if (facts.hasReceipt) return undefined;
  await facts.readProducts(facts.matchedKeys, false);

  const removals = new Removals(new Links(model, live));
  const planner = new DeletePlanner(job, facts, removals, await insertedLater(job));
  const targets = await mapInTurns(rows, (row) => planner.aim(row));
  await removals.read(catalog);
  removals.settle();
  const outcomes = await mapInTurns(targets, (target) => planner.conclude(target));

  const { effects, missing, subjects, tombstones } = planner;
  const writer = new JournalWriter(job, model);
  await writer.noteEffects(effects);
  const { changes: keeping, journal } = writer.close();
  const deleted = effects.flatMap(({ product }) => product ?? []);
  const changes = [
    removalLock('alone'),
    ...checksOf('absent', missing),
    ...orderOfStored(
      model,
      deleted.map((product) => ({
        product,
        key: product.id,
        stamps: facts.stampsOf(product, rankOf(manifest)),
      })),
    ),
    ...addMarks(manifest.uploadId, tombstones.marks(subjects)),
    ...keeping,
    ...removals.toChanges(),
  ];
  return { changes, results: { rows: outcomes }, journal };
}
