import type { TableName } from '../mapping/live-table.js';
import type { Column, Fixed, Table } from '../mapping/model.js';
import type { Value } from '../values/value-type.js';
import type { NewReceipt } from './history.js';
import type { Search, StoredText } from './reading.js';

/** The key that an earlier insert of the same transaction gets for the row with this ticket. */
export class NewKey {
  constructor(readonly ticket: number) {}
}

/** The time by the database's clock. */
export class ServerTime {
  #text?: string;

  constructor(
    readonly laterMs: number,
    private readonly ourNow = Date.now(),
  ) {}

  /** In ISO 8601. */
  get byOurClock(): string {
    return (this.#text ??= new Date(this.ourNow + this.laterMs).toISOString());
  }
}

/** A value that the database has copied into the service's own table, without its passing through us. */
export class KeptValue {
  constructor(
    readonly uploadId: string,
    readonly chunk: number,
    readonly number: number,
  ) {}
}

export type Cell = Value | Buffer | NewKey | ServerTime | KeptValue;

/** A number that the database gives out before the insert: a sequence's next, or else the highest plus one. */
export interface Draw {
  column: Column;
  sequence?: TableName;
}

export interface Insert {
  kind: 'insert';
  table: Table;
  columns: Column[];
  /** Each in the order of `columns`. They are inserted in this order. */
  rows: Cell[][];
  /** One a row, rising, and unique in the transaction. */
  tickets: number[];
  draws: Draw[];
  /** Set when the keys are wanted. It is an identity, or one of the draws. */
  key?: Column;
  /** One of `columns` in which the rows differ. An identity finds its row by it. */
  tag?: Column;
  /** Nothing rests on the order in which the rows get their keys. */
  isOrderFree?: boolean;
}

/** Stored rows, each found by `by` and still holding what was read in `guards`. */
export interface Targets {
  table: Table;
  where: Fixed[];
  by: Column[];
  guards: Column[];
}

export interface Target {
  key: Cell[];
  /** In the order of `guards`. Undefined where this row needs no guard. */
  was: (StoredText | undefined)[];
}

/** Fails as stale unless it finds every row. With nothing to set, that is all it does. */
export interface Update extends Targets {
  kind: 'update';
  set: Column[];
  /** `now` is in the order of `set`, and undefined where this row keeps its value. */
  rows: (Target & { now: (Cell | undefined)[] })[];
}

export interface Delete extends Targets {
  kind: 'delete';
  rows: Target[];
  /** Otherwise it fails as stale unless it finds every row. */
  mayFindAny?: boolean;
}

/** Copies one column of stored rows. Fails as stale unless it finds every row. */
export interface Keep extends Targets {
  kind: 'keep';
  column: Column;
  uploadId: string;
  chunk: number;
  /** A target stands for `count` rows that only their bytes tell apart. They are numbered from `first`. */
  rows: (Target & { first: number; count: number })[];
  /** The columns by whose sizes such rows are put in order. */
  sizedBy: Column[];
}

/**
 * - `absent` fails as stale if it finds a row.
 * - `unused` does too, and also keeps other programs from adding one until the transaction ends.
 * - `remaining` fails as stale unless it finds a row for each of the wanted values.
 * - `present` is refused unless it does.
 */
export interface Check extends Search {
  kind: 'absent' | 'unused' | 'remaining' | 'present';
}

/** Until the transaction ends, others that ask for this table's lock wait, unless both share it. */
export interface Lock {
  kind: 'lock';
  table: Table;
  isShared?: boolean;
}

export type Change = Insert | Update | Delete | Keep | Check | Lock;

export interface ChangeWriter {
  /** Makes the changes in their order and adds the receipt, in one transaction. With no receipt it rolls back. */
  write(changes: Change[], receipt?: NewReceipt): Promise<void>;
}
