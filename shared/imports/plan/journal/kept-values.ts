import type { Keep } from '../../../database/changes.js';
import { isFragile } from '../../../database/reading.js';
import { sizedColumns } from '../../../mapping/model.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import type { CellNote, LargeNote } from '../../stored/journal.js';
import { groupBy } from '../changes/inserts.js';
import { findingTargets } from '../changes/updates.js';

interface Wanted {
  row: StoredRow;
  column: Column;
  note: LargeNote;
}

/** On SQLite such a column converts nothing, so the text of a number would not become a number again. */
function isTypeless({ type }: Column): boolean {
  return type === '' || type === 'any';
}

function bySizes(columns: Column[]): (a: StoredRow, b: StoredRow) => number {
  const sizeOf = (row: StoredRow, column: Column): number => Number(row.textOf(column) ?? -1);
  return (a, b) => columns.map((column) => sizeOf(a, column) - sizeOf(b, column)).find(Boolean) ?? 0;
}

/** Notes stored values. Images, and values that their text would not bring back, are copied within the database. */
export class KeptValues {
  #wanted: Wanted[] = [];
  #count = 0;

  constructor(
    private readonly uploadId: string,
    private readonly chunk: number,
  ) {}

  noteOf(row: StoredRow, column: Column): CellNote {
    const text = row.textOf(column);
    if (text === null) return null;
    const isSized = column.valueType.kind === 'binary' && sizedColumns(row.mapped).includes(column);
    if (!isSized && !isTypeless(column) && !isFragile(text)) return text;
    const note = { text, digest: (isSized && row.digestOf(column)) || undefined };
    this.#wanted.push({ row, column, note });
    return note;
  }

  /** Also gives the notes their numbers. `removed` has the rows with no key that may equal a wanted one. */
  toChanges(removed: StoredRow[]): Keep[] {
    return [...groupBy(this.#wanted, ({ row }) => row.mapped)].flatMap(([mapped, ofTable]) => {
      const possibleTwins = mapped.key.length > 0 ? [] : removed.filter((row) => row.mapped === mapped);
      return [...groupBy(ofTable, ({ column }) => column)].map(([column, wanted]) =>
        this.#keep(mapped, column, wanted, possibleTwins),
      );
    });
  }

  #keep(mapped: MappedTable, column: Column, wanted: Wanted[], possibleTwins: StoredRow[]): Keep {
    const { uploadId, chunk } = this;
    const notes = new Map(wanted.map(({ row, note }) => [row, note]));
    const { targets, targetOf } = findingTargets(mapped);
    const sizedBy = sizedColumns(mapped);
    const rows: Keep['rows'] = [];
    for (const twins of groupBy(new Set([...notes.keys(), ...possibleTwins]), (row) =>
      JSON.stringify(targetOf(row)),
    ).values()) {
      const noted = twins.find((row) => notes.has(row));
      if (!noted) continue;
      rows.push({ ...targetOf(noted), first: this.#count + 1, count: twins.length });
      for (const row of twins.sort(bySizes(sizedBy)))
        Object.assign(notes.get(row) ?? {}, { kept: [chunk, ++this.#count] });
    }
    return { kind: 'keep', ...targets, column, uploadId, chunk, rows, sizedBy };
  }
}
