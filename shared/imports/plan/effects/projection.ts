import { KeptValue, NewKey, ServerTime } from '../../../database/changes.js';
import { keyFromStored } from '../../../database/reading.js';
import type { RowReader, StoredText } from '../../../database/reading.js';
import { sizedColumns } from '../../../mapping/model.js';
import type { Child, Column, Lookup, MappedTable, Model } from '../../../mapping/model.js';
import { isLookup } from '../../../mapping/model.js';
import { photoIdSuffix, photosOf } from '../../../products/stored-photos.js';
import { RowTreeReader, StoredRow, orderOf, runSteps } from '../../../products/stored-rows.js';
import { Fault } from '../../../values/faults.js';
import type { Id } from '../../../values/value-type.js';
import { isNumeric } from '../../../values/value-type.js';
import { NotedValue } from '../../stored/journal.js';
import type { IdReference, PhotoNote } from '../../stored/receipt.js';
import { referenceTo, withSuffix } from '../outcomes.js';
import { Edits, NewRow } from '../planned-rows.js';
import type { PlannedCell } from '../planned-rows.js';

/** As the database will give it. A key that is not known yet is null. */
export function textOfCell(mapped: MappedTable, column: Column, planned: PlannedCell): StoredText {
  const cell = planned instanceof NewRow ? planned.wantKey() : planned;
  if (typeof cell !== 'object') return String(typeof cell === 'boolean' ? Number(cell) : cell);
  if (cell instanceof NotedValue) return cell.note.text;
  if (cell === null || cell instanceof NewKey || cell instanceof KeptValue) return null;
  if (cell instanceof ServerTime) return cell.byOurClock;
  return sizedColumns(mapped).includes(column) ? String(cell.length) : cell.toString('hex');
}

/** A default that the database computes is not known before the write, and shows as null. */
function defaultOf({ defaultLiteral, valueType }: Column): PlannedCell {
  const value =
    defaultLiteral === undefined || valueType.kind === 'binary' ? null : valueType.fit(defaultLiteral);
  return value instanceof Fault ? null : value;
}

/** A row whose key is still to come is the last. */
function compareIn(child: Child): (a: StoredRow, b: StoredRow) => number {
  const order = orderOf(child);
  return (a, b) => {
    for (const { column, isDescending } of order) {
      const [first, second] = [a.valueAt(column), b.valueAt(column)];
      if (first === second) continue;
      if (first === null || second === null) return first === null ? 1 : -1;
      const isNumber = isNumeric(column.valueType.kind);
      const isLower = isNumber ? Number(first) < Number(second) : first < second;
      return isLower === isDescending ? 1 : -1;
    }
    return 0;
  };
}

/** Shows rows as they will be read once a plan is carried out. What does not change stays the same object. */
export class Projection {
  #sources = new Map<StoredRow, NewRow>();
  #newLookups = new Map<NewRow, StoredRow>();
  #unread = new Map<Lookup, { key: Id; take(row: StoredRow): void }[]>();

  constructor(private readonly model: Model) {}

  after(row: StoredRow, edits: Edits): StoredRow {
    const updates = edits.updates.filter(({ stored }) => stored === row);
    const isAlone =
      edits.inserts.length + edits.deletes.length === 0 && updates.length === edits.updates.length;
    const lists = (isAlone ? [] : row.mapped.children).map((child): [Child, StoredRow[]] => [
      child,
      this.#rowsAfter(row, child, edits),
    ]);
    const changedLists = lists.filter(([child, rows]) => !areSameRows(rows, row.rowsOf(child)));
    if (updates.length + changedLists.length === 0) return row;

    const after = row.copy();
    for (const { set } of updates) for (const [column, cell] of set) this.#put(after, column, cell);
    for (const [child, rows] of changedLists) after.setRows(child, rows.sort(compareIn(child)));
    return after;
  }

  /** `edits` has the rows below it that are not among its own children. */
  ofNew(source: NewRow, edits = new Edits()): StoredRow {
    const { mapped, cells, children } = source;
    const row = new StoredRow(mapped, []);
    this.#sources.set(row, source);
    for (const [at, column] of mapped.columns.entries())
      this.#put(row, column, cells[at] === undefined ? defaultOf(column) : cells[at]);
    for (const child of mapped.children) {
      const below = [...children, ...edits.inserts].filter(
        (each) => each.mapped === child && each.cellAt(child.via) === source,
      );
      row.setRows(child, below.map((each) => this.ofNew(each, edits)).sort(compareIn(child)));
    }
    return row;
  }

  /** Reads the stored lookup rows that the projected ones now refer to. */
  async complete(reader: RowReader): Promise<void> {
    const steps = [...this.#unread].flatMap(([lookup, waiting]) => {
      const keys = [...new Set(waiting.map(({ key }) => key))];
      return new RowTreeReader().byKey(lookup, keys, (rows) => {
        const byKey = new Map(keys.map((key, at) => [key, rows[at]]));
        for (const each of waiting) {
          const row = byKey.get(each.key);
          if (row) each.take(row);
        }
      });
    });
    this.#unread.clear();
    await runSteps(reader, steps);
  }

  idOf(row: StoredRow): IdReference {
    return referenceTo(this.#sources.get(row) ?? row.key, row.mapped.key[0] ?? this.model.productKey);
  }

  photosOf(product: StoredRow): Required<PhotoNote>[] {
    const rules = this.model.photos;
    if (!rules) return [];
    return photosOf(rules, product).map(({ row, fileName, primary, link }, index) => {
      const keyed = [row, ...row.lookups.values()].find(({ mapped }) => mapped === rules.keyedBy);
      const photoId = keyed ? this.idOf(keyed) : withSuffix(this.idOf(product), photoIdSuffix(rules, index));
      return { photoId, fileName, primary, link };
    });
  }

  #rowsAfter(parent: StoredRow, child: Child, edits: Edits): StoredRow[] {
    const staying = parent.rowsOf(child).filter((row) => !edits.deletes.includes(row));
    const added = edits.inserts.filter((row) => {
      const via = row.mapped === child && row.cellAt(child.via);
      return (typeof via === 'string' || typeof via === 'number') && String(via) === String(parent.key);
    });
    return [...staying.map((row) => this.after(row, edits)), ...added.map((row) => this.ofNew(row, edits))];
  }

  #put(row: StoredRow, column: Column, cell: PlannedCell): void {
    const { mapped } = row;
    const at = mapped.columns.indexOf(column);
    row.cells[at] = textOfCell(mapped, column, cell);
    const lookup = mapped.bindings[at]?.lookup;
    if (lookup) {
      row.referTo(lookup, undefined);
      this.#refer(lookup, cell, (referred) => row.referTo(lookup, referred));
    } else if (isLookup(mapped) && column === mapped.tree?.parent) {
      this.#refer(mapped, cell, (referred) => (row.parent = referred));
    }
  }

  #refer(lookup: Lookup, cell: PlannedCell, take: (row: StoredRow) => void): void {
    if (cell instanceof NewRow) {
      const row = this.#newLookups.get(cell) ?? this.ofNew(cell);
      this.#newLookups.set(cell, row);
      return take(row);
    }
    const [column] = lookup.key;
    if (typeof cell === 'object' || !column) return;
    const waiting = this.#unread.get(lookup) ?? [];
    waiting.push({ key: keyFromStored(column, String(cell)), take });
    this.#unread.set(lookup, waiting);
  }
}

export function areSameRows(rows: StoredRow[], others: StoredRow[]): boolean {
  return rows.length === others.length && rows.every((row, at) => row === others[at]);
}
