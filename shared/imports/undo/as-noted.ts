import type { MappedTable } from '../../mapping/model.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { ChangeNote, JournalEntry, RowNote } from '../stored/journal.js';
import { RowComparison } from './row-comparison.js';
import type { Difference } from './row-comparison.js';
import type { UndoContext } from './undo-context.js';

/** The stored row for each note of a row that the first import added or changed. */
export type NotedRows = Map<RowNote | ChangeNote, StoredRow>;

/** The journal's entries for one product, and when they were made. */
export interface ProductNotes {
  entries: JournalEntry[];
  at: number;
}

function belongsToProduct(mapped: MappedTable): (table: MappedTable) => boolean {
  const below = (table: MappedTable): MappedTable[] => [table, ...table.children.flatMap(below)];
  const tables = new Set(below(mapped));
  return (table) => tables.has(table);
}

/** Finds the rows of one side of the entries, and makes sure that those of the other side are not there. */
function compare(
  context: UndoContext,
  comparison: RowComparison,
  entries: JournalEntry[],
  side: 'from' | 'to',
): NotedRows | Difference {
  const { tables, model } = context;
  const isOwn = belongsToProduct(model.product);
  const [present, absent] = side === 'to' ? (['added', 'removed'] as const) : (['removed', 'added'] as const);
  const rows: NotedRows = new Map();
  for (const note of entries.flatMap(({ changed = [] }) => changed)) {
    const found = comparison.find(tables.table(note.table), { ...note.at, ...note[side] });
    if (!('cells' in found)) return found;
    rows.set(note, found);
  }
  for (const note of entries.flatMap((entry) => entry[present] ?? [])) {
    const mapped = tables.table(note.table);
    if (!isOwn(mapped)) continue;
    const found = comparison.find(mapped, note.cells);
    if (!('cells' in found)) return found;
    const column = comparison.filledSince(found, note.cells);
    if (column) return { mapped, column };
    comparison.claim(found);
    rows.set(note, found);
  }
  const back = entries
    .flatMap((entry) => entry[absent] ?? [])
    .find(({ table, cells }) => comparison.hasItem(tables.table(table), cells));
  return back ? { mapped: tables.table(back.table) } : rows;
}

/** The rows that the first import added or changed, if all that it did to the product still stands. */
export function asLeft(
  context: UndoContext,
  product: StoredRow,
  { entries, at }: ProductNotes,
): NotedRows | Difference {
  const comparison = new RowComparison(context, product, at + 1);
  const rows = compare(context, comparison, entries, 'to');
  if (!(rows instanceof Map)) return rows;
  for (const [table, size] of entries.flatMap(({ sizes = {} }) => Object.entries(sizes))) {
    const mapped = context.tables.table(table);
    if (comparison.countIn(mapped) !== size) return { mapped };
  }
  // What has been put below an added row would go with it.
  const unclaimed = new Set(comparison.unclaimed);
  const below = entries.flatMap(({ added = [] }) => added).flatMap((note) => rows.get(note)?.tree ?? []);
  const stranger = below.find((row) => unclaimed.has(row));
  return stranger ? { mapped: stranger.mapped } : rows;
}

export function isAsBefore(context: UndoContext, product: StoredRow, { entries, at }: ProductNotes): boolean {
  return compare(context, new RowComparison(context, product, at), entries, 'from') instanceof Map;
}
