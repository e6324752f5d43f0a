import type { Cell, Change, Update } from '../../database/changes.js';
import { hasOwnKey } from '../../mapping/model.js';
import type { Column, MappedTable } from '../../mapping/model.js';
import type { Remark } from '../../mapping/row.js';
import { StoredRow, runSteps } from '../../products/stored-rows.js';
import { drawsOf, groupBy, insertsFor, toCell } from '../plan/changes/inserts.js';
import { NewRow } from '../plan/planned-rows.js';
import type { RowVerdict } from '../plan/row-verdict.js';
import { cuttingColumns, inWaves, referencesAmong, rowName } from '../remove/references.js';
import type { Reference } from '../remove/references.js';
import { rightsToKeepKeys } from '../remove/rights.js';
import { textOfNote } from '../stored/journal.js';
import type { CellNotes, RowNote } from '../stored/journal.js';
import { addMarks } from '../stored/marks.js';
import { firstOtherTicket } from '../stored/receipt.js';
import { askKeys } from './earlier-cells.js';
import type { EarlierCells } from './earlier-cells.js';
import { conflict } from './undo-context.js';
import type { UndoContext } from './undo-context.js';

/** A row that was removed at `at`, as it was and as it comes back. */
class Returning extends StoredRow {
  isKeyTaken = false;

  constructor(
    readonly notes: CellNotes,
    readonly row: NewRow,
    readonly at: number,
    readonly verdict: RowVerdict,
  ) {
    super(
      row.mapped,
      row.mapped.columns.map(({ name }) => textOfNote(notes[name])),
    );
  }
}

type Dependence = Reference & { from: Returning; to: Returning };

function isGivenOut(mapped: MappedTable, column: Column | undefined): column is Column {
  return (
    column !== undefined &&
    (column.identity !== undefined || drawsOf(mapped).some((draw) => draw.column === column))
  );
}

/** Brings removed rows back, under their old keys where those are free and the database allows it. */
export class Restorations {
  #rows: Returning[] = [];
  #references: Dependence[] = [];
  #lockedIdentities = new Set<unknown>();
  #renewed = new Map<RowVerdict, Returning[]>();

  constructor(
    private readonly context: UndoContext,
    private readonly cells: EarlierCells,
  ) {}

  /** The rows get their cells in `read`. A product takes `ticket`. */
  add(notes: RowNote[], at: number, verdict: RowVerdict, ticket?: number): NewRow[] {
    return notes.map(({ table, cells }) => {
      const mapped = this.context.tables.table(table);
      const row = new NewRow(mapped, (table === undefined && ticket) || firstOtherTicket + this.#rows.length);
      this.#rows.push(new Returning(cells, row, at, verdict));
      return row;
    });
  }

  async read(): Promise<void> {
    const { links, job } = this.context;
    this.#references = referencesAmong(this.#rows, links) as Dependence[];
    const byRow = groupBy(this.#references, ({ from }) => from);
    for (const returning of this.#rows) this.#fill(returning, byRow.get(returning) ?? []);

    const byTable = [...groupBy(this.#rows, ({ mapped }) => mapped)];
    const lacking = await job.catalog.lacking(
      rightsToKeepKeys([...new Set(byTable.map(([{ table }]) => table))]),
    );
    this.#lockedIdentities = new Set(lacking.map(({ table }) => table));
    const steps = byTable
      .filter(([mapped]) => hasOwnKey(mapped) && isGivenOut(mapped, mapped.madeKey))
      .map(([mapped, rows]) =>
        askKeys(
          this.context,
          mapped,
          rows.map(({ key }) => String(key)),
          (taken) => {
            for (const row of rows) row.isKeyTaken = taken.has(String(row.key));
          },
        ),
      );
    await runSteps(job.catalog, steps);
  }

  #fill({ mapped, notes, row, at, verdict }: Returning, references: Dependence[]): void {
    for (const [index, column] of mapped.columns.entries()) {
      const note = notes[column.name];
      if (note === undefined || column.isGenerated) continue;
      const reference = references.find(({ link }) => link.columns.includes(column));
      const target = reference?.link.targets[reference.link.columns.indexOf(column)];
      const isOwnKey =
        this.context.lineage.keyColumns(mapped).get(column) === mapped && column === mapped.key[0];
      if (reference?.to.mapped.key.length === 1 && target === reference.to.mapped.key[0])
        row.cells[index] = reference.to.row;
      else if (reference ?? isOwnKey) row.cells[index] = this.cells.plain(column, note, verdict);
      else row.cells[index] = this.cells.current(mapped, column, note, at, verdict);
    }
  }

  /** A row cannot come back without those that it refers to. Says whether it rejected any. */
  settle(): boolean {
    const orphans = this.#references.filter(({ from, to }) => from.verdict.stands && !to.verdict.stands);
    for (const { from, to } of orphans)
      from.verdict.reject(
        conflict(`It refers to row ${to.key} of ${to.mapped.table.name}, which cannot come back.`),
      );
    return orphans.length > 0;
  }

  /** `leaving` are the rows that the same transaction removes first. */
  chooseKeys(leaving: StoredRow[]): void {
    const freed = new Set(leaving.map(rowName));
    const renewed = this.#standing.filter((returning) => {
      const { mapped, row, isKeyTaken } = returning;
      const locked = this.#lockedIdentities.has(mapped.table)
        ? mapped.columns.filter(({ identity }) => identity)
        : [];
      const columns = isKeyTaken && !freed.has(rowName(returning)) ? [...mapped.key, ...locked] : locked;
      for (const column of columns) row.cells[mapped.columns.indexOf(column)] = undefined;
      return columns.length > 0;
    });
    this.#renewed = groupBy(renewed, ({ verdict }) => verdict);
  }

  warningsFor(verdict: RowVerdict): Remark[] {
    return [...groupBy(this.#renewed.get(verdict) ?? [], ({ mapped }) => mapped)].map(([mapped, [first]]) => {
      const isProduct = mapped === this.context.model.product;
      const what = isProduct
        ? `Product ${first?.key} is back under a new ID`
        : `Its rows in ${mapped.table.name} are back under new keys`;
      const why = this.#lockedIdentities.has(mapped.table)
        ? `the login may not set identities. "catalog-ingest doctor" names the grant`
        : 'other rows have taken the old ones';
      return { field: isProduct ? 'productId' : null, code: 'new_key', message: `${what}, because ${why}.` };
    });
  }

  get #standing(): Returning[] {
    return this.#rows.filter(({ verdict }) => verdict.stands);
  }

  toChanges(backAt: number): Change[] {
    const { lineage, job } = this.context;
    const rows = this.#standing;
    // These say which keys are wanted, so they are made before the inserts.
    const marks = rows
      .filter(({ mapped }) => hasOwnKey(mapped))
      .map(({ mapped, key, at, row }) =>
        lineage.returnOf(mapped, String(key), at, { key: row.wantKey(), backAt }),
      );
    const { waves, cut } = inWaves(
      rows,
      this.#references.filter(({ from }) => from.verdict.stands),
    );
    const cuts = new Map(
      [...groupBy(cut, ({ from }) => (from as Returning).row)].map(([row, some]) => [
        row,
        some.flatMap(cuttingColumns),
      ]),
    );
    const joins = joinsFor(cuts);

    const inserts = (waves as Returning[][]).reverse().flatMap((wave) => {
      const newRows = wave.map(({ row }) => without(row, cuts.get(row))).sort((a, b) => a.ticket - b.ticket);
      return [...groupBy(newRows, ({ mapped }) => mapped)].flatMap(([mapped, some]) =>
        insertsFor(mapped, some),
      );
    });
    return [...inserts, ...joins, ...addMarks(job.manifest.uploadId, marks)];
  }
}

/** The row with nulls in place of references to rows that come after it. */
function without(row: NewRow, columns: Column[] | undefined): NewRow {
  if (!columns) return row;
  const cells = row.mapped.columns.map((column) => (columns.includes(column) ? null : row.cellAt(column)));
  return Object.assign(new NewRow(row.mapped, row.ticket), { cells, isKeyWanted: row.isKeyWanted });
}

/** Sets the references that were left out. */
function joinsFor(cuts: Map<NewRow, Column[]>): Update[] {
  return [...groupBy(cuts.keys(), ({ mapped }) => mapped)].map(([{ table, where, key }, rows]) => {
    const set = [...new Set(rows.flatMap((row) => cuts.get(row) ?? []))];
    const cellOf = (row: NewRow, column: Column): Cell => toCell(row.cellAt(column) ?? row);
    const targets = rows.map((row) => ({
      key: key.map((column) => cellOf(row, column)),
      was: [],
      now: set.map((column) => (cuts.get(row)?.includes(column) ? cellOf(row, column) : undefined)),
    }));
    return { kind: 'update', table, where, by: key, guards: [], set, rows: targets };
  });
}
