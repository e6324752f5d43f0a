import type { Change } from '../../database/changes.js';
import { mapInTurns } from '../../in-turns.js';
import { shownId } from '../../products/stored-product.js';
import { runSteps } from '../../products/stored-rows.js';
import { groupBy } from '../plan/changes/inserts.js';
import { orderOfNew, orderOfStored } from '../plan/changes/ledger.js';
import type { Stamped } from '../plan/changes/ledger.js';
import { updatesOf } from '../plan/changes/to-changes.js';
import type { ChunkPlan, PlanJob } from '../plan/chunk-plan.js';
import { reportChanges } from '../plan/effects/report-changes.js';
import { JournalWriter } from '../plan/journal/journal-writer.js';
import { Stamps } from '../plan/stamps.js';
import { StoredFacts } from '../plan/stored-facts.js';
import { Tombstones } from '../plan/tombstones.js';
import { rankOf } from '../stored/manifest.js';
import { addMarks, removalLock } from '../stored/marks.js';
import { receiptKey } from '../stored/receipt.js';
import type { UndoRow } from '../stored/undo-chunk.js';
import { ProductUndo, ReversalPlanner } from './reversal-planner.js';
import { UndoContext } from './undo-context.js';
import { UndoResults } from './undo-results.js';

function byProduct(rows: UndoRow[]): ProductUndo[] {
  return [...groupBy(rows, ({ row, follows }) => follows ?? row).values()].flatMap((group) => {
    const lead = group[0]?.undo;
    return lead ? new ProductUndo(group, lead) : [];
  });
}

/** Reads what has become of every key in the notes, and gives each product its ID of today. */
async function followKeys({ lineage, tables, model, job }: UndoContext, undos: ProductUndo[]): Promise<void> {
  for (const { lead, entries } of undos) {
    lineage.wantKey(model.product, String(lead.productId));
    for (const { added = [], removed = [], changed = [] } of entries) {
      for (const { table, cells } of [...added, ...removed]) lineage.wantKeysIn(tables.table(table), cells);
      for (const { table, at, from, to } of changed)
        for (const cells of [at, from, to]) lineage.wantKeysIn(tables.table(table), cells);
    }
  }
  await lineage.read(
    job.catalog,
    undos.reduce((earliest, { lead }) => Math.min(earliest, lead.at), Date.now()),
  );
  for (const undo of undos) {
    const { productId, at } = undo.lead;
    const key = lineage.keyNow(model.product, String(productId), undo.deed === 'deleted' ? at : at + 1);
    undo.id = key === undefined ? undefined : shownId(model, key);
  }
}

/** Reads what the plans rest on, and rejects those that cannot be carried out. */
async function settle({ job }: UndoContext, planner: ReversalPlanner, undos: ProductUndo[]): Promise<void> {
  const { removals, restorations, cells, holders } = planner;
  await restorations.read();
  for (const { restored, lead, verdict } of undos)
    if (restored) holders.want((column) => restored.cellAt(column), lead.entry?.twins ?? [], verdict);
  await runSteps(job.catalog, [...cells.ask(), ...holders.ask()]);
  await removals.read(job.catalog);
  for (let isSettled = false; !isSettled;) isSettled = !removals.settle() && !restorations.settle();
  restorations.chooseKeys(removals.rows);
}

/** A product that comes back keeps the order of imports that it had, and lifts its tombstones. */
function returnsOf({ model, job, first }: UndoContext, facts: StoredFacts, undos: ProductUndo[]): Change[] {
  const rank = rankOf(job.manifest);
  const returning = undos.flatMap(({ restored, lead }): Stamped[] => {
    if (!restored) return [];
    const stamps = new Stamps(facts.order.get(shownId(model, lead.productId)), rank, 0);
    stamps.noteReturn();
    return [{ key: restored, stamps }];
  });
  const subjects = undos.flatMap(({ restored, lead }) => (restored && lead.entry?.marks) || []);
  const lifts = new Tombstones(model, rankOf(first)).marks(subjects, rank);
  return [...orderOfNew(model, returning), ...addMarks(job.manifest.uploadId, lifts)];
}

export async function planUndo(job: PlanJob, rows: UndoRow[]): Promise<ChunkPlan | undefined> {
  const { catalog, manifest, chunk } = job;
  const context = new UndoContext(job, await job.liveSchema());
  const { model } = context;
  const undos = byProduct(rows);
  const facts = new StoredFacts(catalog, model);
  const inserted = undos.flatMap(({ lead }) =>
    lead.inserted ? { row: lead.row, values: lead.inserted.values } : [],
  );
  await facts.read(receiptKey(manifest, chunk), inserted);
  if (facts.hasReceipt) return undefined;
  await followKeys(context, undos);
  await facts.readProducts(
    undos.map(({ id, lead }) => id ?? lead.productId),
    true,
  );

  const planner = new ReversalPlanner(context, facts);
  await mapInTurns(undos, (undo) => planner.plan(undo));
  await settle(context, planner, undos);

  const tombstones = new Tombstones(model, rankOf(manifest));
  const results = new UndoResults(context, planner, tombstones);
  const outcomes = (await mapInTurns(undos, (undo) => results.of(undo))).flat();
  await results.complete();
  const { effects } = results;
  const tally = await reportChanges(catalog, model, effects);
  const writer = new JournalWriter(job, model);
  await writer.noteEffects(effects);
  const { changes: keeping, journal } = writer.close(tally);

  const done = undos.filter(({ verdict, outcome }) => verdict.stands && outcome !== 'unchanged');
  const returns = returnsOf(context, facts, done);
  const changes = [
    removalLock('alone'),
    ...planner.cells.checks,
    ...planner.holders.checks,
    ...orderOfStored(
      model,
      done.map(({ product, stamps, lead }) => ({ product, stamps, key: lead.productId })),
    ),
    ...addMarks(manifest.uploadId, tombstones.marks(effects.flatMap(({ marks = [] }) => marks))),
    ...keeping,
    ...planner.removals.toChanges(),
    ...updatesOf(effects.flatMap(({ edits }) => edits.updates)),
    ...planner.restorations.toChanges(writer.at),
    ...returns,
  ];
  return { changes, results: { rows: outcomes }, journal };
}
