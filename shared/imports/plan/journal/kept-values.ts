import type { Keep } from '../../../database/changes.js';
import { isFragile } from '../../../database/reading.js';
import { sizedColumns } from '../../../mapping/model.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { NotedValue } from '../../stored/journal.js';
import type { CellNote, LargeNote } from '../../stored/journal.js';
import { groupBy } from '../changes/inserts.js';
import { findingTargets } from '../changes/updates.js';

interface Wanted {
  row: StoredRow;
  column: Column;
  note: LargeNote;
}

/** A stored image that goes to another row within the database. `KeptValues` says later under which number. */
export class CopiedValue extends NotedValue {
  constructor(
    readonly row: StoredRow,
    readonly column: Column,
  ) {
    super('', [0, 0], { text: row.textOf(column) ?? '', digest: row.digestOf(column) ?? undefined });
  }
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
  #copies: CopiedValue[] = [];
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

  provide(copy: CopiedValue): void {
    this.#copies.push(copy);
    this.#wanted.push({ row: copy.row, column: copy.column, note: copy.note });
  }

  /** Also gives the notes and the copies their numbers. `removed` has the rows with no key that may equal a wanted one. */
  toChanges(removed: StoredRow[]): Keep[] {
    const changes = [...groupBy(this.#wanted, ({ row }) => row.mapped)].flatMap(([mapped, ofTable]) => {
      const possibleTwins = mapped.key.length > 0 ? [] : removed.filter((row) => row.mapped === mapped);
      return [...groupBy(ofTable, ({ column }) => column)].map(([column, wanted]) =>
        this.#keep(mapped, column, wanted, possibleTwins),
      );
    });
    for (const copy of this.#copies) {
      const [chunk, number] = copy.note.kept ?? [];
      Object.assign(copy, { uploadId: this.uploadId, chunk, number });
    }
    return changes;
  }

  #keep(mapped: MappedTable, column: Column, wanted: Wanted[], possibleTwins: StoredRow[]): Keep {
    const { uploadId, chunk } = this;
    const notes = groupBy(wanted, ({ row }) => row);
    const { targets, targetOf } = findingTargets(mapped);
    const sizedBy = sizedColumns(mapped);
    const rows: Keep['rows'] = [];
    for (const twins of groupBy(new Set([...notes.keys(), ...possibleTwins]), (row) =>
      JSON.stringify(targetOf(row)),
    ).values()) {
      const noted = twins.find((row) => notes.has(row));
      if (!noted) continue;
      rows.push({ ...targetOf(noted), first: this.#count + 1, count: twins.length });
      for (const row of twins.sort(bySizes(sizedBy))) {
        const number = ++this.#count;
        for (const { note } of notes.get(row) ?? []) note.kept = [chunk, number];
      }
    }
    return { kind: 'keep', ...targets, column, uploadId, chunk, rows, sizedBy };
  }
}
