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
  constructor(readonly laterMs: number) {}
}

export type Cell = Value | Buffer | NewKey | ServerTime;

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

/** `absent` fails as stale if it finds a row. `present` is refused unless it finds a row for each. */
export interface Check extends Search {
  kind: 'absent' | 'present';
}

/** Until the transaction ends, others that ask for this table's lock wait. */
export interface Lock {
  kind: 'lock';
  table: Table;
}

export type Change = Insert | Update | Delete | Check | Lock;

export interface ChangeWriter {
  /** Makes the changes in their order and adds the receipt, in one transaction. With no receipt it rolls back. */
  write(changes: Change[], receipt?: NewReceipt): Promise<void>;
}
