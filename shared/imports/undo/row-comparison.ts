import { clockColumns, fieldsOf, hasOneRow, isChild } from '../../mapping/model.js';
import type { Column, MappedTable } from '../../mapping/model.js';
import type { StoredRow } from '../../products/stored-rows.js';
import { groupBy, standIn } from '../plan/changes/inserts.js';
import { textOfNote } from '../stored/journal.js';
import type { CellNote, CellNotes } from '../stored/journal.js';
import type { UndoContext } from './undo-context.js';

/** Where a product is not as it was noted. */
export interface Difference {
  mapped: MappedTable;
  column?: Column;
}

/** The field or the list that it belongs to, or else the column or the table. */
export function nameOf({ mapped, column }: Difference): { field: string | null; text: string } {
  const binding = mapped.bindings.find((each) => each.column === column);
  const isPhoto =
    (isChild(mapped) && mapped.isPhotoList) || Boolean(binding?.photo ?? binding?.lookup?.holdsPhoto);
  const list = isChild(mapped) ? mapped.list : undefined;
  const field = isPhoto ? 'photos' : (list ?? (binding && fieldsOf(binding)[0]))?.label;
  return {
    field: field ?? null,
    text: field ?? (column ? `the column ${column.name}` : `its rows in ${mapped.table.name}`),
  };
}

/** What makes another row the same item. Undefined where that takes all that is noted. */
function identityOf(mapped: MappedTable): Column[] | undefined {
  if (!isChild(mapped)) return mapped.key;
  if (hasOneRow(mapped)) return [mapped.via];
  const [match] = mapped.list && !mapped.list.replaces ? mapped.match : [];
  if (match) return [mapped.via, ...match.bindings.map(({ column }) => column)];
  return mapped.key.length > 0 ? mapped.key : undefined;
}

/** Holds a product's stored rows against notes. Each stored row answers for one noted row at most. */
export class RowComparison {
  #all: Map<MappedTable, StoredRow[]>;
  #claimed = new Set<StoredRow>();

  /** The keys in the notes are those of just before `since`. */
  constructor(
    private readonly context: UndoContext,
    product: StoredRow,
    private readonly since: number,
  ) {
    this.#all = groupBy(product.tree, ({ mapped }) => mapped);
  }

  countIn(mapped: MappedTable): number {
    return this.#all.get(mapped)?.length ?? 0;
  }

  get unclaimed(): StoredRow[] {
    return [...this.#all.values()].flat().filter((row) => !this.#claimed.has(row));
  }

  /** The row that has all of these cells. If there is none, the nearest says where the difference is. */
  find(mapped: MappedTable, cells: CellNotes, columns = mapped.columns): StoredRow | Difference {
    const rows = this.#all.get(mapped)?.filter((row) => !this.#claimed.has(row)) ?? [];
    const found = rows.find((row) => !this.#differing(row, cells, columns));
    return found ?? { mapped, column: rows[0] && this.#differing(rows[0], cells, columns) };
  }

  claim(row: StoredRow): void {
    this.#claimed.add(row);
  }

  hasItem(mapped: MappedTable, cells: CellNotes): boolean {
    return 'cells' in this.find(mapped, cells, identityOf(mapped));
  }

  /** A column that the import left to the database, and that someone has filled since. A trigger may have, so then none is. */
  filledSince(
    row: StoredRow,
    cells: CellNotes,
    isExempt: (column: Column) => boolean = () => false,
  ): Column | undefined {
    const { mapped } = row;
    if (this.context.hasTrigger(mapped)) return undefined;
    return mapped.columns.find((column, at) => {
      if (row.cells[at] === null || Object.hasOwn(cells, column.name) || isExempt(column)) return false;
      if (column.identity || column.isGenerated || mapped.bindings[at]?.make) return false;
      const initial = standIn(column);
      return initial !== undefined && row.valueAt(column) !== initial;
    });
  }

  #differing(row: StoredRow, cells: CellNotes, columns: Column[]): Column | undefined {
    const { mapped } = row;
    return columns.find((column) => {
      if (!Object.hasOwn(cells, column.name) || this.#holds(row, column, cells[column.name] ?? null))
        return false;
      const changesByItself =
        column.isGenerated || (mapped.unmapped?.includes(column) && this.context.hasTrigger(mapped));
      return !changesByItself && !clockColumns(mapped).includes(column);
    });
  }

  #holds(row: StoredRow, column: Column, note: CellNote): boolean {
    const noted = this.context.lineage.textNow(row.mapped, column, textOfNote(note), this.since);
    const stored = row.textOf(column);
    if (noted === undefined || noted === null || stored === null) return noted === stored;
    if (typeof note === 'object' && note && 'digest' in note && note.digest)
      return note.digest === row.digestOf(column);
    const { valueType } = column;
    if (noted === stored) return true;
    if (valueType.kind === 'binary') return noted.toLowerCase() === stored.toLowerCase();
    const [was, is] = [valueType.fromStored(noted), valueType.fromStored(stored)];
    const isKey = this.context.lineage.keyColumns(row.mapped).has(column);
    return was === is || (isKey && valueType.fold(was) === valueType.fold(is));
  }
}
