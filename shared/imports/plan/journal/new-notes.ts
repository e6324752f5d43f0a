import { createHash } from 'node:crypto';
import { NewKey, ServerTime } from '../../../database/changes.js';
import { sizedColumns } from '../../../mapping/model.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import { NotedValue } from '../../stored/journal.js';
import type { CellNote, CellNotes } from '../../stored/journal.js';
import { textOfCell } from '../effects/projection.js';
import { NewRow } from '../planned-rows.js';
import type { PlannedCell } from '../planned-rows.js';

/** Undefined where only the database will know. */
export function noteOfCell(
  mapped: MappedTable,
  column: Column,
  cell: PlannedCell | undefined,
): CellNote | undefined {
  if (cell === undefined || cell instanceof ServerTime) return undefined;
  if (cell instanceof NewRow) return noteOfKey(cell);
  if (cell instanceof NotedValue) return { text: cell.note.text, digest: cell.note.digest };
  if (Buffer.isBuffer(cell) && sizedColumns(mapped).includes(column))
    return { text: String(cell.length), digest: createHash('sha256').update(cell).digest('hex') };
  return textOfCell(mapped, column, cell);
}

export function noteOfKey(row: NewRow): CellNote {
  const key = row.wantKey();
  return key instanceof NewKey ? { ticket: key.ticket } : String(key);
}

export function notesOf(
  columns: Iterable<Column>,
  noteOf: (column: Column) => CellNote | undefined,
): CellNotes {
  const notes: [string, CellNote][] = [];
  for (const column of columns) {
    const note = noteOf(column);
    if (note !== undefined) notes.push([column.name, note]);
  }
  return Object.fromEntries(notes);
}

export function notesOfNew(row: NewRow): CellNotes {
  const { mapped } = row;
  return notesOf(mapped.columns, (column) =>
    column === mapped.madeKey ? noteOfKey(row) : noteOfCell(mapped, column, row.cellAt(column)),
  );
}
