import { fieldsOf } from '../../mapping/model.js';
import type { Remark } from '../../mapping/row.js';
import { shownId } from '../../products/stored-product.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import { Edits } from '../plan/planned-rows.js';
import type { NewRow, RowUpdate } from '../plan/planned-rows.js';
import { RowChanges, workOf } from '../plan/row-changes.js';
import { rowToolsFor } from '../plan/row-tools.js';
import { RowVerdict } from '../plan/row-verdict.js';
import type { Stamps } from '../plan/stamps.js';
import type { StoredFacts } from '../plan/stored-facts.js';
import { Removals } from '../remove/removals.js';
import type { ChangeNote, JournalEntry } from '../stored/journal.js';
import { rankOf } from '../stored/manifest.js';
import type { Reversal, UndoRow } from '../stored/undo-chunk.js';
import { InsertedProducts } from './as-inserted.js';
import { asLeft, isAsBefore } from './as-noted.js';
import type { NotedRows } from './as-noted.js';
import { EarlierCells } from './earlier-cells.js';
import { MatchHolders } from './match-holders.js';
import { Restorations } from './restorations.js';
import { nameOf } from './row-comparison.js';
import type { Difference } from './row-comparison.js';
import { conflict } from './undo-context.js';
import type { UndoContext } from './undo-context.js';

/** The rows of a chunk that are about one product. They stand or fall together. */
export class ProductUndo {
  readonly verdict = new RowVerdict(false);
  readonly entries: JournalEntry[];
  /** What the first import did to the product. */
  readonly deed: 'inserted' | 'updated' | 'deleted';
  outcome: 'inserted' | 'updated' | 'deleted' | 'unchanged' = 'unchanged';
  /** Its ID today, unless we have removed it. */
  id?: Id;
  product?: StoredProduct;
  stamps?: Stamps;
  /** By the entry that they take back. */
  readonly edits = new Map<JournalEntry | undefined, Edits>();
  restored?: NewRow;

  constructor(
    readonly rows: UndoRow[],
    readonly lead: Reversal,
  ) {
    this.entries = rows.flatMap(({ undo }) => undo?.entry ?? []);
    const hasProduct = (notes: JournalEntry['added']): boolean =>
      notes?.some(({ table }) => table === undefined) ?? false;
    const isInserted = lead.inserted !== undefined || hasProduct(lead.entry?.added);
    this.deed = isInserted ? 'inserted' : hasProduct(lead.entry?.removed) ? 'deleted' : 'updated';
  }
}

function changedSince({ id }: StoredProduct, difference: Difference): Remark {
  const { field, text } = nameOf(difference);
  return conflict(`Product ${id} is left as it is, because someone has changed ${text} since.`, field);
}

function setLater({ id }: StoredProduct): Remark {
  return conflict(`Product ${id} is left as it is, because an import accepted after this undo has set it.`);
}

/** Decides for each product what takes the first import back. */
export class ReversalPlanner {
  readonly removals: Removals;
  readonly cells: EarlierCells;
  readonly restorations: Restorations;
  readonly holders: MatchHolders;
  #inserted: InsertedProducts;
  #changes: RowChanges;
  #rank: number;

  constructor(
    private readonly context: UndoContext,
    private readonly facts: StoredFacts,
  ) {
    const { job, first, links, model } = context;
    this.#rank = rankOf(job.manifest);
    this.removals = new Removals(links);
    this.cells = new EarlierCells(context);
    this.restorations = new Restorations(context, this.cells);
    this.holders = new MatchHolders(model);
    const { newRows, lookups } = rowToolsFor(first, facts);
    this.#inserted = new InsertedProducts(context, newRows);
    this.#changes = new RowChanges(newRows, lookups);
  }

  plan(undo: ProductUndo): void {
    const product = (undo.product = undo.id === undefined ? undefined : this.facts.productWith(undo.id));
    undo.stamps = product && this.facts.stampsOf(product, this.#rank);
    if (undo.deed === 'deleted') return product ? undefined : this.#restore(undo);
    if (undo.deed === 'inserted') return product && this.#remove(undo, product);
    if (product) return this.#revert(undo, product);
    undo.verdict.reject(
      conflict(`Product ${shownId(this.context.model, undo.lead.productId)} has been deleted since.`),
    );
  }

  #restore(undo: ProductUndo): void {
    const { entry, at } = undo.lead;
    const edits = new Edits();
    edits.inserts.push(...this.restorations.add(entry?.removed ?? [], at, undo.verdict, undo.rows[0]?.row));
    undo.edits.set(entry, edits);
    undo.restored = edits.inserts.find(({ mapped }) => mapped === this.context.model.product);
    undo.outcome = 'inserted';
  }

  #remove(undo: ProductUndo, product: StoredProduct): void {
    const { lead, entries, verdict } = undo;
    const state = lead.inserted
      ? this.#inserted.differenceOf(product, lead.row, lead.inserted)
      : asLeft(this.context, product.row, { entries, at: lead.at });
    if (state && !(state instanceof Map)) return verdict.reject(changedSince(product, state));
    if (undo.stamps?.isWantedLater) return verdict.reject(setLater(product));
    this.removals.addProduct(product.row, verdict);
    undo.outcome = 'deleted';
  }

  #revert(undo: ProductUndo, product: StoredProduct): void {
    const { entries, verdict, lead } = undo;
    const notes = { entries, at: lead.at };
    const rows = asLeft(this.context, product.row, notes);
    if (!(rows instanceof Map)) {
      if (!isAsBefore(this.context, product.row, notes)) verdict.reject(changedSince(product, rows));
      return;
    }
    for (const entry of entries) undo.edits.set(entry, this.#editsFor(undo, product, entry, rows));
    const leaving = [...undo.edits.values()].flatMap(({ deletes }) => deletes);
    this.removals.add(leaving, verdict, `What the first import added to product ${product.id}`);
    undo.outcome = 'updated';
  }

  #editsFor(undo: ProductUndo, product: StoredProduct, entry: JournalEntry, rows: NotedRows): Edits {
    const { verdict, lead } = undo;
    const work = workOf(verdict, new Edits());
    const { edits } = work;
    for (const note of entry.added ?? []) edits.deletes.push(...[rows.get(note) ?? []].flat());
    edits.inserts.push(...this.restorations.add(entry.removed ?? [], lead.at, verdict));

    let own: RowUpdate = { stored: product.row, set: new Map(), reliesOn: [], claims: [] };
    for (const note of entry.changed ?? []) {
      const stored = rows.get(note);
      if (stored === product.row) own = this.#updateFor(undo, stored, note);
      else if (stored) this.#changes.finish(this.#updateFor(undo, stored, note), work);
    }
    const written = product.row.mapped.bindings.filter(({ column }) => own.set.has(column));
    if (written.flatMap(fieldsOf).some(({ label }) => undo.stamps?.isOvertaken(label, false)))
      verdict.reject(setLater(product));
    this.holders.want((column) => own.set.get(column), entry.twins ?? [], verdict, product.row);
    // One statement cannot change the product's row twice, so the first entry alone says that it was touched.
    this.#changes.finish(own, work, entry === undo.entries[0]);
    return edits;
  }

  #updateFor({ lead, verdict }: ProductUndo, stored: StoredRow, { from }: ChangeNote): RowUpdate {
    const { mapped } = stored;
    const update: RowUpdate = { stored, set: new Map(), reliesOn: [], claims: [] };
    for (const column of mapped.columns.filter(({ name }) => Object.hasOwn(from, name)))
      update.set.set(column, this.cells.current(mapped, column, from[column.name] ?? null, lead.at, verdict));
    return update;
  }
}
