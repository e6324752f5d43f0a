import { NewKey } from '../../database/changes.js';
import type { Cell } from '../../database/changes.js';
import type { Search } from '../../database/reading.js';
import type { Values } from '../../mapping/field.js';
import type { Column, MappedTable } from '../../mapping/model.js';
import type { StoredProduct } from '../../products/stored-product.js';
import type { StoredRow } from '../../products/stored-rows.js';
import type { Id } from '../../values/value-type.js';
import type { RowOutcome } from '../stored/receipt.js';
import type { ListOwner } from './lists/stored-list.js';
import type { PlannedPhoto } from './photos/kept-photo.js';
import type { Stamps } from './stamps.js';

/** A stored row's key, or a row that this chunk inserts. */
export type RowKey = Id | NewRow;
export type PlannedCell = Cell | NewRow;

/** What a row of one table is made from. */
export interface Input {
  values: Values;
  /** The input of the row that a list belongs to. */
  outer?: Input;
  /** The photo for this row's photo columns. */
  photo?: PlannedPhoto;
  /** In its list, from 1. */
  position?: number;
  isFirst?: boolean;
  /** The stored row that this one takes the place of. It gives the fields that are left out. */
  replaces?: StoredRow;
  /** See `Row`. */
  rivals?: Values;
}

/** A row takes values that no stored row had when we looked. */
export interface Claim {
  search: Omit<Search, 'wanted'>;
  cells: PlannedCell[];
}

export class NewRow {
  /** In the order of the table's `columns`. Undefined leaves a column to the database. */
  readonly cells: (PlannedCell | undefined)[] = [];
  readonly children: NewRow[] = [];
  readonly claims: Claim[] = [];
  /** Set for an image that later products may share. `goneKey` is where it was before someone deleted it. */
  shared?: { hash: string; goneKey?: string };
  isKeyWanted = false;
  /** Above those of all rows that it refers to. It is 0 while no accepted product needs the row. */
  level = 0;

  /** The ticket names the row within its transaction. A product's is its row number. */
  constructor(
    readonly mapped: MappedTable,
    readonly ticket: number,
  ) {}

  /** The row itself, and all that belong to it. */
  get tree(): NewRow[] {
    return [this, ...this.children.flatMap(({ tree }) => tree)];
  }

  cellAt(column: Column | undefined): PlannedCell | undefined {
    return column && this.cells[this.mapped.columns.indexOf(column)];
  }

  /** The key itself where we know it beforehand. Otherwise the transaction is asked to keep it. */
  wantKey(): Id | NewKey {
    const known = this.cellAt(this.mapped.madeKey ?? this.mapped.key[0]);
    if (known instanceof NewRow) return known.wantKey();
    if (known !== undefined) return known as Id;
    this.isKeyWanted = true;
    return new NewKey(this.ticket);
  }
}

export interface RowUpdate {
  stored: StoredRow;
  /** Only what changes. A stored value that went through our types and back could be cut or rounded. */
  set: Map<Column, PlannedCell>;
  /** Further columns on whose stored values the plan rests. */
  reliesOn: Column[];
  claims: Claim[];
}

/** What one or more input rows do to the tables. */
export class Edits {
  readonly inserts: NewRow[] = [];
  readonly updates: RowUpdate[] = [];
  readonly deletes: StoredRow[] = [];

  get isEmpty(): boolean {
    return this.inserts.length + this.updates.length + this.deletes.length === 0;
  }

  add({ inserts, updates, deletes }: Edits): void {
    for (const row of inserts) this.inserts.push(row);
    for (const update of updates) this.updates.push(update);
    for (const row of deletes) this.deletes.push(row);
  }

  copy(): Edits {
    const copy = new Edits();
    copy.add(this);
    return copy;
  }

  /** With the rows that belong to it. */
  remove(row: StoredRow): void {
    for (const below of [...row.children.values()].flat()) this.remove(below);
    this.deletes.push(row);
  }
}

/** What one input row does, where an undo will need to know. */
export interface RowEffect {
  outcome: RowOutcome;
  /** As it was read. Missing for one that an undo brings back. */
  product?: StoredProduct;
  edits: Edits;
  /** The subjects of a deleted product's tombstones. */
  marks?: string[];
}

/** A product as the chunk will leave it. */
export interface PlannedProduct extends ListOwner {
  /** Missing for a new product. */
  product?: StoredProduct;
  stamps?: Stamps;
  edits: Edits;
  /** Set when its photos are sent. */
  photoRows?: (StoredRow | NewRow)[];
  photoCount?: number;
  /** This import inserts it, in this chunk or an earlier one. */
  isInserted: boolean;
}
