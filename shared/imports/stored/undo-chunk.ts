// What the chunks of an undo hold. They need nothing more of the first import than the values that the database kept.
import type { Row } from '../../mapping/row.js';
import type { Id } from '../../values/value-type.js';
import type { JournalEntry, RowNote } from './journal.js';

/** A new product, with the items of all its rows. */
export type Insertion = Pick<Row, 'values' | 'photos'>;

/** What one row of the first import did. A further row of a product that came or went as a whole has neither part. */
export interface Reversal {
  row: number;
  productId: Id;
  /** When its chunk was planned. */
  at: number;
  inserted?: Insertion;
  entry?: JournalEntry;
}

export interface UndoRow extends Row {
  undo?: Reversal;
}

/** The work of a chunk that has no rows. */
export interface LookupWork {
  /** Lookup rows that the first import made. They go if nothing refers to them. */
  remove?: { table: string; key: string; at: number }[];
  /** Those that it removed, each with the rows that belong to it. */
  restore?: { at: number; rows: RowNote[][] };
}
