import type { RowReader, StoredText } from '../../database/reading.js';
import type { Links } from '../../mapping/links.js';
import { hasOwnKey } from '../../mapping/model.js';
import type { Column, MappedTable, Model } from '../../mapping/model.js';
import { runSteps } from '../../products/stored-rows.js';
import type { Step } from '../../products/stored-rows.js';
import { groupBy } from '../plan/changes/inserts.js';
import { textOfNote } from '../stored/journal.js';
import type { CellNotes } from '../stored/journal.js';
import { marksAfter, readMarks, rowMarker } from '../stored/marks.js';
import type { Mark, StoredMark } from '../stored/marks.js';

/**
 * Follows a key from a journal to the present. Its row may have been removed and brought back under another key, and
 * the key may have been given to another row.
 */
export class Lineage {
  readonly markOf: ReturnType<typeof rowMarker>;
  #marks = new Map<string, StoredMark[]>();
  #unasked: { mapped: MappedTable; owner: string; subject: string }[] = [];
  #holders = new Map<MappedTable, Map<Column, MappedTable>>();

  /** `promisedBy` is set in a dry run: the lookup rows that this upload removed would have been restored by now. */
  constructor(
    model: Model,
    private readonly links: Links,
    private readonly promisedBy?: string,
  ) {
    this.markOf = rowMarker(model);
  }

  /** For each column that holds a key, the table that gave it out. */
  keyColumns(mapped: MappedTable): Map<Column, MappedTable> {
    const known = this.#holders.get(mapped);
    if (known) return known;
    const columns = new Map<Column, MappedTable>();
    this.#holders.set(mapped, columns);
    for (const column of mapped.columns) {
      const isOwnKey = hasOwnKey(mapped) && column === mapped.key[0];
      const table = this.links.referredBy(mapped, column) ?? (isOwnKey ? mapped : undefined);
      const [key] = table?.key ?? [];
      // A table with one row for each of its parent's may have the parent's key.
      const origin = table && key && !hasOwnKey(table) ? this.keyColumns(table).get(key) : table;
      if (origin) columns.set(column, origin);
    }
    return columns;
  }

  wantKey(mapped: MappedTable, key: string): void {
    const { owner, subject } = this.markOf(mapped, key);
    if (this.#marks.has(owner + subject)) return;
    this.#marks.set(owner + subject, []);
    this.#unasked.push({ mapped, owner, subject });
  }

  wantKeysIn(mapped: MappedTable, cells: CellNotes = {}): void {
    for (const [{ name }, table] of this.keyColumns(mapped)) {
      const key = textOfNote(cells[name]);
      if (key !== null) this.wantKey(table, key);
    }
  }

  /** `since` is the earliest time that will be asked about. */
  async read(reader: RowReader, since: number): Promise<void> {
    while (this.#unasked.length > 0) {
      const byTable = [...groupBy(this.#unasked.splice(0), ({ mapped }) => mapped)];
      const steps = byTable.map(([mapped, asked]): Step => {
        const search = marksAfter(
          asked[0]?.owner ?? '',
          since - 1,
          asked.map(({ subject }) => subject),
        );
        return readMarks(search, (marks) => marks.forEach((mark) => this.learn(mapped, mark)));
      });
      await runSteps(reader, steps);
    }
  }

  learn(mapped: MappedTable, mark: StoredMark): void {
    this.#marks.get(mark.owner + mark.subject)?.push(mark);
    if (mark.key !== undefined) this.wantKey(mapped, mark.key);
  }

  /** Of the row that had this key just before `since`. Undefined if we have removed it, and it is not back. */
  keyNow(mapped: MappedTable, key: string, since: number): string | undefined {
    const marks = this.#marksSince(mapped, key, since);
    if (marks.length === 0) return key;
    const goneAt = Math.min(...marks.map(({ at }) => at));
    const [back] = marks
      .filter(({ at, backAt }) => at === goneAt && backAt)
      .sort((a, b) => Number(b.backAt) - Number(a.backAt));
    return back?.key === undefined
      ? undefined
      : this.keyNow(mapped, back.key, Math.max(goneAt, Number(back.backAt)) + 1);
  }

  /** A column's value, with a key brought up to date. */
  textNow(mapped: MappedTable, column: Column, text: StoredText, since: number): StoredText | undefined {
    const table = this.keyColumns(mapped).get(column);
    return table && text !== null ? this.keyNow(table, text, since) : text;
  }

  isPromised(mapped: MappedTable, key: string, since: number): boolean {
    return this.#marksSince(mapped, key, since).some(({ uploadId }) => uploadId === this.promisedBy);
  }

  /** Says that the row which went at `at` is back. */
  returnOf(
    mapped: MappedTable,
    oldKey: string,
    at: number,
    { key, backAt }: Pick<Mark, 'key' | 'backAt'>,
  ): Mark {
    return { ...this.markOf(mapped, oldKey), at, backAt, key };
  }

  #marksSince(mapped: MappedTable, key: string, since: number): StoredMark[] {
    const { owner, subject } = this.markOf(mapped, key);
    return this.#marks.get(owner + subject)?.filter(({ at }) => at >= since) ?? [];
  }
}
