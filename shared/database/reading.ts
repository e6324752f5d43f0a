import type { Column, Fixed, Table } from '../mapping/model.js';
import type { Id, Value } from '../values/value-type.js';
import type { KeyPage, Selection } from './selection.js';

/** A stored value in the engine's own exact spelling. A write can require that it is still so. */
export type StoredText = string | null;

/**
 * It would not come back from the driver or through JSON as it is stored: it has control characters or
 * noncharacters, or it was read from bytes that are not Unicode.
 */
export function isFragile(text: StoredText): boolean {
  return text !== null && /[^\P{Cc}\t\n\r]|\p{Cs}|[\ufdd0-\ufdef\ufffd]/u.test(text);
}

export interface Condition extends Fixed {
  /** The column must be above the value, and not equal to it. */
  isAbove?: true;
}

/** The rows of a table that have one of several lists of values, as each column's own collation compares. */
export interface Search {
  table: Table;
  where: Condition[];
  /** With none, every row is found once. */
  by: Column[];
  /** Each in the order of `by`, with no nulls. */
  wanted: Value[][];
  /** An index finds each at once, and finds one row at most. */
  isUnique?: boolean;
}

export interface Selected {
  column: Column;
  /** Of bytes: how many there are, or their SHA-256 in hex. Otherwise they come in hex. */
  as?: 'size' | 'digest';
}

export interface Find extends Search {
  select: Selected[];
  orderBy?: { column: Column; isDescending: boolean }[];
  limit?: number;
  /** Also asks which of the wanted values the collations take as equal to each other. */
  findsTwins?: boolean;
  /** In place of the rows, one cell with their number, for each of the wanted values that has any. */
  counts?: boolean;
}

export interface Found {
  /** `position` is that of the wanted values. */
  rows: { position: number; cells: StoredText[] }[];
  twins: { position: number; first: number }[];
}

export interface RowReader {
  /** Answers them in their order and in one round trip, outside any transaction. */
  find(finds: Find[]): Promise<Found[]>;
  /** The next keys, in order. */
  readKeys(page: KeyPage): Promise<string[]>;
  /** Of the first row that is found. */
  readBytes(search: Search, column: Column): Promise<Buffer | undefined>;
  /** For times that the database wrote by its own clock, which need not be on UTC. Both lists are ISO 8601. */
  toUtc(times: string[]): Promise<string[]>;
}

export interface CountingReader extends RowReader {
  countRows(selection: Selection): Promise<number>;
}

/** Spelt so that the database finds the row again, which for a GUID on SQLite means as it is. */
export function keyFromStored({ valueType }: Column, text: string): Id {
  return valueType.kind === 'integer' ? (valueType.fromStored(text) as Id) : text;
}
