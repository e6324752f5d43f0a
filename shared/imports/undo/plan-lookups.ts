import { keyFromStored } from '../../database/reading.js';
import { isSet } from '../../mapping/field.js';
import { isLookup } from '../../mapping/model.js';
import type { MappedTable } from '../../mapping/model.js';
import { RowTreeReader, runSteps } from '../../products/stored-rows.js';
import type { Step, StoredRow } from '../../products/stored-rows.js';
import { groupBy } from '../plan/changes/inserts.js';
import type { ChunkPlan, PlanJob } from '../plan/chunk-plan.js';
import { JournalWriter } from '../plan/journal/journal-writer.js';
import { RowVerdict } from '../plan/row-verdict.js';
import { StoredFacts } from '../plan/stored-facts.js';
import { Removals } from '../remove/removals.js';
import { textOfNote } from '../stored/journal.js';
import type { CellNotes, RowNote } from '../stored/journal.js';
import { addMarks, removalLock } from '../stored/marks.js';
import type { Mark } from '../stored/marks.js';
import { receiptKey } from '../stored/receipt.js';
import type { LookupWork } from '../stored/undo-chunk.js';
import { EarlierCells } from './earlier-cells.js';
import { valueOfCell } from './match-holders.js';
import { Restorations } from './restorations.js';
import { UndoContext } from './undo-context.js';

type LookupPlan = Pick<ChunkPlan, 'changes' | 'journal'>;

/** A lookup's row that was removed, with the notes of all that belonged to it. */
interface Removed {
  mapped: MappedTable;
  key: string;
  cells: CellNotes;
  notes: RowNote[];
}

/** Those that something refers to stay, without a word. */
async function removeUnused(
  context: UndoContext,
  wanted: NonNullable<LookupWork['remove']>,
): Promise<LookupPlan> {
  const { job, model, tables, lineage, links } = context;
  for (const { table, key } of wanted) lineage.wantKey(tables.table(table), key);
  await lineage.read(job.catalog, Math.min(...wanted.map(({ at }) => at)));
  const rows: StoredRow[] = [];
  const steps = [...groupBy(wanted, ({ table }) => tables.table(table))].flatMap(([mapped, some]) => {
    const keys = new Set(some.flatMap(({ key, at }) => lineage.keyNow(mapped, key, at + 1) ?? []));
    const ids = [...keys].map((key) => keyFromStored(mapped.key[0] ?? model.productKey, key));
    return new RowTreeReader().byKey(mapped, ids, (found) => rows.push(...found.filter(isSet)));
  });
  await runSteps(job.catalog, steps);

  const removals = new Removals(links);
  for (const row of rows) removals.add(row.tree, new RowVerdict(false), 'The row');
  await removals.read(job.catalog);
  removals.settle();
  const leaving = new Set(removals.rows);
  const writer = new JournalWriter(job, model);
  writer.noteRemovedLookups(rows.filter((row) => leaving.has(row)));
  const { changes, journal } = writer.close();
  return { changes: [...changes, ...removals.toChanges()], journal };
}

/** Where an import has made a row with the same name again, that one takes the place of the old. Gives the marks that say so. */
async function adoptNamesakes(
  { job, lineage }: UndoContext,
  removed: Removed[],
  at: number,
): Promise<Mark[]> {
  const marks: Mark[] = [];
  const steps = [...groupBy(removed, ({ mapped }) => mapped)].flatMap(([mapped, rows]): Step[] => {
    const { table, where, key, match } = mapped;
    const by = match[0]?.bindings.map(({ column }) => column) ?? [];
    const parent = isLookup(mapped) && mapped.tree ? [mapped.tree.parent] : [];
    const now = ({ cells }: Removed, column: (typeof by)[number]): string | null | undefined =>
      lineage.textNow(mapped, column, textOfNote(cells[column.name]), at);
    const asked = rows.filter((row) => by.length > 0 && by.every((column) => isSet(now(row, column))));
    const wanted = asked.map((row) => by.map((column) => valueOfCell(column, now(row, column))));
    const take: Step['take'] = (found) => {
      for (const [position, namesakes] of groupBy(found.rows, (row) => row.position)) {
        const row = asked[position];
        const newKey =
          row &&
          namesakes.find(({ cells }) => parent.every((column) => now(row, column) === cells[1]))?.cells[0];
        if (!row || !newKey) continue;
        const mark = lineage.returnOf(mapped, row.key, at, { key: newKey, backAt: Date.now() });
        lineage.learn(mapped, { ...mark, key: newKey, uploadId: job.manifest.uploadId });
        marks.push(mark);
      }
    };
    return asked.length > 0
      ? [
          {
            find: { table, where, by, wanted, select: [...key, ...parent].map((column) => ({ column })) },
            take,
          },
        ]
      : [];
  });
  await runSteps(job.catalog, steps);
  return marks;
}

async function restore(
  context: UndoContext,
  { at, rows }: NonNullable<LookupWork['restore']>,
): Promise<LookupPlan> {
  const { job, model, tables, lineage } = context;
  for (const { table, cells } of rows.flat()) lineage.wantKeysIn(tables.table(table), cells);
  await lineage.read(job.catalog, at);
  const removed = rows.map((notes): Removed => {
    const { table, cells = {} } = notes[0] ?? {};
    const mapped = tables.table(table);
    return { mapped, key: textOfNote(cells[mapped.key[0]?.name ?? '']) ?? '', cells, notes };
  });
  const missing = (): Removed[] =>
    removed.filter(({ mapped, key }) => lineage.keyNow(mapped, key, at) === undefined);
  // A row can be sought only when those that it refers to have been found.
  const adoptions: Mark[] = [];
  for (
    let found = await adoptNamesakes(context, missing(), at);
    found.length > 0;
    found = await adoptNamesakes(context, missing(), at)
  )
    adoptions.push(...found);

  const cells = new EarlierCells(context);
  const restorations = new Restorations(context, cells);
  const planned = missing().map(({ notes }) => {
    const verdict = new RowVerdict(false);
    return { verdict, rows: restorations.add(notes, at, verdict) };
  });
  await restorations.read();
  await runSteps(job.catalog, cells.ask());
  while (restorations.settle());
  restorations.chooseKeys([]);

  const writer = new JournalWriter(job, model);
  // They were removed from the last made to the first.
  writer.noteCreated(planned.flatMap(({ verdict, rows: [row] }) => (verdict.stands && row) || []).reverse());
  const changes = [
    ...cells.checks,
    ...addMarks(job.manifest.uploadId, adoptions),
    ...restorations.toChanges(writer.at),
  ];
  return { changes, journal: writer.close().journal };
}

/** Plans a chunk of an undo that has no rows: it restores lookup rows before the others, or removes them after. */
export async function planLookups(job: PlanJob, work: LookupWork): Promise<ChunkPlan | undefined> {
  const facts = new StoredFacts(job.catalog, job.model);
  await facts.read(receiptKey(job.manifest, job.chunk), []);
  if (facts.hasReceipt) return undefined;
  const context = new UndoContext(job, await job.liveSchema());
  const { changes, journal } = await (work.restore
    ? restore(context, work.restore)
    : removeUnused(context, work.remove ?? []));
  return { changes: [removalLock('alone'), ...changes], results: { rows: [] }, journal };
}
