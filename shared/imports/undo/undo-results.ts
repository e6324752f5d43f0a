import { rejected } from '../plan/chunk-plan.js';
import { Projection } from '../plan/effects/projection.js';
import { Outcomes } from '../plan/outcomes.js';
import { Edits } from '../plan/planned-rows.js';
import type { RowEffect } from '../plan/planned-rows.js';
import type { Tombstones } from '../plan/tombstones.js';
import { deletion, outcomeOfStored } from '../remove/deleted-product.js';
import type { RowOutcome } from '../stored/receipt.js';
import type { ProductUndo, ReversalPlanner } from './reversal-planner.js';
import type { UndoContext } from './undo-context.js';

/** Words the results of an undo's rows, once its plan is settled. */
export class UndoResults {
  readonly effects: RowEffect[] = [];
  #outcomes: Outcomes;
  #projection: Projection;
  #finishing: (() => void)[] = [];

  constructor(
    private readonly context: UndoContext,
    private readonly planner: ReversalPlanner,
    private readonly tombstones: Tombstones,
  ) {
    this.#outcomes = new Outcomes(context.model, context.job.manifest.options.dryRun);
    this.#projection = new Projection(context.model);
  }

  of(undo: ProductUndo): RowOutcome[] {
    const { rows, verdict, product, outcome } = undo;
    if (!verdict.stands) return rows.map((row) => rejected(row, verdict.errors));
    if (outcome === 'inserted' || outcome === 'updated') return this.#ofWritten(undo);
    if (!product) return rows.map(({ row }) => ({ row, outcome }));

    const results = rows.map((row) => outcomeOfStored(this.#outcomes, row, outcome, product));
    const [first] = results;
    if (first && outcome === 'deleted')
      this.effects.push(
        deletion(first, product, this.planner.removals, this.tombstones.subjectsOf(product.values)),
      );
    return results;
  }

  /** A photo's ID may lie in a stored row that has yet to be read. */
  async complete(): Promise<void> {
    await this.#projection.complete(this.context.job.catalog);
    for (const finish of this.#finishing) finish();
  }

  #ofWritten({ rows, verdict, product, restored, outcome, edits }: ProductUndo): RowOutcome[] {
    const projection = this.#projection;
    const all = new Edits();
    for (const each of edits.values()) all.add(each);
    const after = restored ? projection.ofNew(restored, all) : product && projection.after(product.row, all);
    if (!after) throw new Error('An undo writes a product that it has not planned.');
    const warnings = this.planner.restorations.warningsFor(verdict);

    return rows.map((row, at) => {
      const result = this.#outcomes.whole(row, outcome, after, projection.idOf(after));
      if (at === 0 && warnings.length > 0) result.warnings = warnings;
      this.#finishing.push(
        () => (result.photoIds = projection.photosOf(after).map(({ photoId }) => photoId)),
      );
      const own = row.undo?.entry && edits.get(row.undo.entry);
      if (own) this.effects.push({ outcome: result, product, edits: own });
      return result;
    });
  }
}
