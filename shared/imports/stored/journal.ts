// What a chunk did to the tables, as far as its undo needs to know. A product that was simply inserted has no entry:
// its input row says what it was.
import { KeptValue } from '../../database/changes.js';
import type { StoredText } from '../../database/reading.js';
import { tablesFrom } from '../../mapping/model.js';
import type { MappedTable, Model } from '../../mapping/model.js';

/** A value that is too large for the journal, or would not survive it. */
export interface LargeNote {
  /** As it was read. Of bytes, that is their size. */
  text: string;
  digest?: string;
  /** The chunk and the number under which the database has copied it. Missing for a value that was written. */
  kept?: [chunk: number, number: number];
}

/** A kept value on its way back. */
export class NotedValue extends KeptValue {
  constructor(
    uploadId: string,
    [chunk, number]: NonNullable<LargeNote['kept']>,
    readonly note: LargeNote,
  ) {
    super(uploadId, chunk, number);
  }
}

/** A ticket stands for a key that the receipt has. An undo's chunks have that key in its place. */
export type CellNote = StoredText | LargeNote | { ticket: number };

/** By the column's name. */
export type CellNotes = Record<string, CellNote>;

export interface RowNote {
  /** Missing for the product's own. */
  table?: string;
  cells: CellNotes;
}

export interface ChangeNote {
  table?: string;
  /** What finds the row among the product's. */
  at?: CellNotes;
  from: CellNotes;
  to: CellNotes;
}

export interface JournalEntry {
  row: number;
  added?: RowNote[];
  changed?: ChangeNote[];
  /** With all their columns. */
  removed?: RowNote[];
  /** For each list that was replaced, how many rows the product then had in that table. */
  sizes?: Record<string, number>;
  /** The places among the mapping's matches of those whose earlier value another product had too. */
  twins?: number[];
  /** The subjects of the marks that keep earlier imports from bringing the product back. */
  marks?: string[];
}

export interface Journal {
  /** When it was planned. The marks of the rows that it removed have the same time. */
  at: number;
  entries: JournalEntry[];
  /** The keys of the lookup rows that it made, by table, in the order in which they were made. */
  created?: Record<string, CellNote[]>;
  /** The lookup rows that an undo has removed, each followed by those that belong to it. */
  removedLookups?: RowNote[][];
}

/** How many of a chunk's rows changed each field. */
export interface Tally {
  fields: Record<string, number>;
}

/** Names a model's tables in a way that lasts when the built-in mapping gains one. */
export class TableIds {
  #ids = new Map<MappedTable, string>();
  #tables = new Map<string, MappedTable>();

  constructor(private readonly model: Model) {
    for (const mapped of tablesFrom(model.product)) {
      let id = mapped.table.name;
      for (let nth = 2; this.#tables.has(id); nth++) id = `${mapped.table.name}#${nth}`;
      this.#ids.set(mapped, id);
      this.#tables.set(id, mapped);
    }
  }

  /** In the mapping's order, in which a table comes before those that it refers to. */
  get all(): string[] {
    return [...this.#tables.keys()];
  }

  of(mapped: MappedTable): string | undefined {
    return mapped === this.model.product ? undefined : this.#ids.get(mapped);
  }

  table(id: string | undefined): MappedTable {
    const mapped = id === undefined ? this.model.product : this.#tables.get(id);
    if (!mapped) throw new Error(`A journal names the table ${id}, which its mapping does not have.`);
    return mapped;
  }
}

export function textOfNote(note: CellNote | undefined): StoredText {
  if (typeof note !== 'object' || note === null) return note ?? null;
  return 'text' in note ? note.text : null;
}
