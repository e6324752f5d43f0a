import type { Change } from '../../../database/changes.js';
import type { NewReceipt } from '../../../database/history.js';
import { clockColumns, hasOwnKey, isChild } from '../../../mapping/model.js';
import type { Column, MappedTable, Model } from '../../../mapping/model.js';
import { runSteps } from '../../../products/stored-rows.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { serialise } from '../../stored/format.js';
import { TableIds } from '../../stored/journal.js';
import type { ChangeNote, Journal, JournalEntry, RowNote, Tally } from '../../stored/journal.js';
import { addMarks, rowMarker } from '../../stored/marks.js';
import { groupBy } from '../changes/inserts.js';
import type { PlanJob } from '../chunk-plan.js';
import type { NewRow, RowEffect, RowUpdate } from '../planned-rows.js';
import { CopiedValue, KeptValues } from './kept-values.js';
import { noteOfCell, noteOfKey, notesOf, notesOfNew } from './new-notes.js';
import { noteTwins } from './twins.js';

function orNone<Item>(items: Item[]): Item[] | undefined {
  return items.length > 0 ? items : undefined;
}

function findingColumns(mapped: MappedTable): Column[] {
  if (mapped.key.length > 0) return mapped.key;
  const bound = mapped.bindings.flatMap(({ column, make }) =>
    make === 'modified' || column.valueType.kind === 'binary' ? [] : column,
  );
  return isChild(mapped) ? [mapped.via, ...bound] : bound;
}

/** Notes what a plan does, for its undo. It asks for the keys of new rows, so it must run before their inserts are made. */
export class JournalWriter {
  /** Taken after the plan has read, so that it is later than all that the plan rests on. */
  readonly at = Date.now();
  #journal: Journal = { at: this.at, entries: [] };
  #tables: TableIds;
  #kept: KeptValues;
  #removed: StoredRow[] = [];

  constructor(
    private readonly job: PlanJob,
    private readonly model: Model,
  ) {
    this.#tables = new TableIds(model);
    this.#kept = new KeptValues(job.manifest.uploadId, job.chunk);
  }

  async noteEffects(effects: RowEffect[]): Promise<void> {
    if (this.job.manifest.options.dryRun) return;
    const entries = new Map(effects.map((effect) => [effect, this.#entryFor(effect)]));
    this.#journal.entries = [...entries.values()];

    const resizing = effects.filter(
      ({ outcome, edits }) =>
        outcome.outcome === 'updated' && edits.inserts.length + edits.deletes.length > 0,
    );
    for (const [first, ...others] of groupBy(resizing, ({ product }) => product).values()) {
      const entry = first && entries.get(first);
      if (entry) entry.sizes = this.#sizesAfter([first, ...others]);
    }
    await runSteps(this.job.catalog, noteTwins(this.model, entries));
  }

  noteCreated(lookups: NewRow[]): void {
    if (lookups.length === 0) return;
    const byTable = [...groupBy(lookups, ({ mapped }) => this.#tables.of(mapped) ?? '')];
    this.#journal.created = Object.fromEntries(byTable.map(([table, rows]) => [table, rows.map(noteOfKey)]));
  }

  /** Has the database set aside the images that new and changed rows take from stored ones. */
  provideCopies(effects: RowEffect[], newLookups: NewRow[]): void {
    const inserts = [...effects.flatMap(({ edits }) => edits.inserts), ...newLookups];
    const cells = [
      ...inserts.flatMap(({ tree }) => tree).flatMap((row) => row.cells),
      ...effects.flatMap(({ edits }) => edits.updates).flatMap(({ set }) => [...set.values()]),
    ];
    for (const cell of cells) if (cell instanceof CopiedValue) this.#kept.provide(cell);
  }

  noteRemovedLookups(lookups: StoredRow[]): void {
    this.#journal.removedLookups = orNone(
      lookups.map(({ tree }) => tree.map((row) => this.#noteRemoved(row))),
    );
  }

  /** The changes must come before those that they are about. */
  close(tally: Tally = { fields: {} }): { changes: Change[]; journal: NewReceipt['journal'] } {
    const { uploadId, options } = this.job.manifest;
    const markOf = rowMarker(this.model);
    const gone = this.#removed.filter(({ mapped }) => hasOwnKey(mapped));
    const marks = gone.map((row) => ({ ...markOf(row.mapped, String(row.key)), at: this.at }));
    const changes = [...this.#kept.toChanges(this.#removed), ...addMarks(uploadId, marks)];

    const { entries, created, removedLookups } = this.#journal;
    const hasNotes = !options.dryRun && (entries.length > 0 || Boolean(created ?? removedLookups));
    if (!hasNotes && Object.keys(tally.fields).length === 0) return { changes, journal: undefined };
    return {
      changes,
      journal: { tally: serialise(tally), entries: serialise(hasNotes ? this.#journal : { entries: [] }) },
    };
  }

  #entryFor({ outcome, edits, marks }: RowEffect): JournalEntry {
    const added = edits.inserts.flatMap(({ tree }) => tree);
    return {
      row: outcome.row,
      added: orNone(added.map((row) => ({ table: this.#tables.of(row.mapped), cells: notesOfNew(row) }))),
      changed: orNone(edits.updates.flatMap((update) => this.#noteChanged(update))),
      removed: orNone(edits.deletes.map((row) => this.#noteRemoved(row))),
      marks,
    };
  }

  /** The time of the last change is not taken back: an undo is a change too. */
  #noteChanged({ stored, set }: RowUpdate): ChangeNote[] {
    const { mapped } = stored;
    const clocks = clockColumns(mapped);
    const columns = [...set.keys()].filter((column) => !clocks.includes(column));
    if (columns.length === 0) return [];
    const table = this.#tables.of(mapped);
    const at =
      table === undefined ? undefined : notesOf(findingColumns(mapped), (column) => stored.textOf(column));
    const from = notesOf(columns, (column) => this.#kept.noteOf(stored, column));
    return [
      { table, at, from, to: notesOf(columns, (column) => noteOfCell(mapped, column, set.get(column))) },
    ];
  }

  #noteRemoved(row: StoredRow): RowNote {
    this.#removed.push(row);
    return {
      table: this.#tables.of(row.mapped),
      cells: notesOf(row.mapped.columns, (column) => this.#kept.noteOf(row, column)),
    };
  }

  /** `effects` are all of one product. Items of a merged list come and go each by itself. */
  #sizesAfter(effects: RowEffect[]): JournalEntry['sizes'] {
    const countIn = (rows: { mapped: MappedTable }[], mapped: MappedTable): number =>
      rows.filter((row) => row.mapped === mapped).length;
    const stored = effects[0]?.product?.row.tree ?? [];
    const added = effects.flatMap(({ edits }) => edits.inserts.flatMap(({ tree }) => tree));
    const removed = effects.flatMap(({ edits }) => edits.deletes);
    const touched = [...new Set([...added, ...removed].map(({ mapped }) => mapped))];
    const sizes = touched
      .filter((mapped) => isChild(mapped) && (mapped.isPhotoList || mapped.list?.replaces))
      .map((mapped): [string, number] => [
        this.#tables.of(mapped) ?? '',
        countIn(stored, mapped) + countIn(added, mapped) - countIn(removed, mapped),
      ]);
    return sizes.length > 0 ? Object.fromEntries(sizes) : undefined;
  }
}
