import type { Column } from '../../mapping/model.js';
import type { Value } from '../../values/value-type.js';
import { KeptValue, NewKey, ServerTime } from '../changes.js';
import type { Cell } from '../changes.js';
import { foldedForm, quoteName } from './columns.js';

/** The keys that a transaction's inserts have got, by ticket. */
export type Keys = Map<number, string>;

/** A column that is written, and which of a row's cells it is made from. */
export interface Slot {
  name: string;
  index: number;
  isBytes: boolean;
  isFolded: boolean;
  /** In some rows it gets a kept value. */
  takesKept?: boolean;
}

export function slotsOf(columns: Column[], rows: (Cell | undefined)[][]): Slot[] {
  return columns.flatMap(({ name, foldedIn, valueType }, index) => [
    {
      name: quoteName(name),
      index,
      isBytes: valueType.kind === 'binary',
      isFolded: false,
      takesKept: rows.some((cells) => cells[index] instanceof KeptValue),
    },
    ...(foldedIn ? [{ name: quoteName(foldedIn), index, isBytes: false, isFolded: true }] : []),
  ]);
}

/** Bytes go as parameters of their own, and are null here. */
export function toJson(cell: Cell | undefined, keys: Keys): Value {
  if (typeof cell === 'boolean') return Number(cell);
  if (typeof cell !== 'object' || cell === null) return cell ?? null;
  if (cell instanceof ServerTime) return cell.byOurClock;
  if (!(cell instanceof NewKey)) return null;
  const key = keys.get(cell.ticket);
  if (key === undefined)
    throw new Error(`The key of ticket ${cell.ticket} is wanted before its row is inserted.`);
  return String(Number(key)) === key && Number.isSafeInteger(Number(key)) ? Number(key) : key;
}

export function slotValues(slots: Slot[], cells: (Cell | undefined)[], keys: Keys): unknown[] {
  return slots.map(({ index, isFolded }) => {
    const cell = cells[index];
    if (isFolded) return foldedForm(cell);
    return cell instanceof KeptValue ? [cell.uploadId, cell.chunk, cell.number] : toJson(cell, keys);
  });
}

export function slotBytes(slots: Slot[], cells: (Cell | undefined)[]): (Buffer | null)[] {
  return slots
    .filter(({ isBytes }) => isBytes)
    .map(({ index }) => (Buffer.isBuffer(cells[index]) ? cells[index] : null));
}

/** What each slot is set to: its cell of the JSON row, or one of the parameters from `?3` on. */
export function slotExpressions(slots: Slot[], firstCell: number, row = 'j.value'): string[] {
  let parameter = 3;
  return slots.map(({ isBytes, takesKept }, at) => {
    const plain = isBytes ? `?${parameter++}` : `${row}->>${firstCell + at}`;
    if (!takesKept) return plain;
    const path = `$[${firstCell + at}]`;
    const kept = `SELECT k.Content FROM ingest_KeptValue AS k
      WHERE k.UploadId = ${row}->>'${path}[0]' AND k.Chunk = ${row}->>'${path}[1]' AND k.Number = ${row}->>'${path}[2]'`;
    return `iif(json_type(${row}, '${path}') = 'array', (${kept}), ${plain})`;
  });
}
