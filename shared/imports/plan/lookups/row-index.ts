import { keyFromStored } from '../../../database/reading.js';
import type { Found, Search } from '../../../database/reading.js';
import type { Column, MappedTable } from '../../../mapping/model.js';
import type { Row } from '../../../mapping/row.js';
import type { Step } from '../../../products/stored-rows.js';
import { hasOwnAsciiRules } from '../../../values/collations.js';
import { isAscii } from '../../../values/fold.js';
import type { Value } from '../../../values/value-type.js';
import { NewRow } from '../planned-rows.js';
import type { RowKey } from '../planned-rows.js';
import type { RowVerdict } from '../row-verdict.js';

export type Sought = NonNullable<Value> | NewRow;

/** A row that has the values which were sought. */
export interface Holder {
  key: RowKey;
  /** The keys in its columns that refer to other rows. */
  links?: Map<Column, RowKey | null>;
  /** The input row that gives a product these values in this chunk. */
  row?: Row;
}

function foldOne(column: Column | undefined, value: Sought = ''): string {
  return value instanceof NewRow ? `\0${value.ticket}` : (column?.valueType.fold(value) ?? '');
}

/** The rows of one table by some of its columns: those that are stored, and those that the chunk adds. */
export class RowIndex {
  readonly search: Omit<Search, 'wanted'>;
  readonly linkColumns = new Set<Column>();
  /** Values that the database takes as equal share one list. */
  #holders = new Map<string, Holder[]>();
  #unasked: [folded: string, values: Value[]][] = [];

  constructor(
    private readonly mapped: MappedTable,
    by: Column[],
    isUnique: boolean,
  ) {
    this.search = { table: mapped.table, where: mapped.where, by, isUnique };
  }

  #fold(sought: Sought[]): string {
    const { by } = this.search;
    if (sought.length === 1) return foldOne(by[0], sought[0]);
    return sought.map((value, at) => foldOne(by[at], value)).join('\0');
  }

  want(sought: Sought[]): void {
    const folded = this.#fold(sought);
    if (this.#holders.has(folded)) return;
    this.#holders.set(folded, []);
    this.#unasked.push([folded, sought as Value[]]);
  }

  /** The question for all that has been wanted since the last one. */
  ask(): Step[] {
    const asked = this.#unasked.splice(0);
    if (asked.length === 0) return [];
    const wanted = asked.map(([, values]) => values);
    const select = [...this.mapped.key, ...this.linkColumns].map((column) => ({ column }));
    // ASCII texts that differ for us differ for the database.
    const findsTwins =
      this.search.by.some(({ collation }) => hasOwnAsciiRules(collation)) ||
      wanted.some((values) => values.some((value) => typeof value === 'string' && !isAscii(value)));
    const take = (found: Found): void =>
      this.#take(
        found,
        asked.map(([folded]) => folded),
      );
    return [{ find: { ...this.search, wanted, select, findsTwins }, take }];
  }

  #take({ rows, twins }: Found, asked: string[]): void {
    const columns = [...this.mapped.key, ...this.linkColumns];
    const listAt = (position: number): Holder[] => this.#holders.get(asked[position] ?? '') ?? [];
    for (const { position, cells } of rows) {
      const keys = columns.map((column, at) =>
        typeof cells[at] === 'string' ? keyFromStored(column, cells[at]) : null,
      );
      const links =
        columns.length > 1 ? new Map(columns.map((column, at) => [column, keys[at] ?? null])) : undefined;
      listAt(position).push({ key: keys[0] ?? '', links });
    }
    for (const { position, first } of twins) this.#holders.set(asked[position] ?? '', listAt(first));
  }

  wasWanted(sought: Sought[]): boolean {
    return this.#holders.has(this.#fold(sought));
  }

  peek(sought: Sought[]): readonly Holder[] {
    return this.#holders.get(this.#fold(sought)) ?? [];
  }

  /** The list itself, to which a planned row can be added. */
  holdersOf(sought: Sought[]): Holder[] {
    const folded = this.#fold(sought);
    let holders = this.#holders.get(folded);
    if (!holders) this.#holders.set(folded, (holders = []));
    return holders;
  }

  get storedKeys(): RowKey[] {
    return [...this.#holders.values()].flatMap((holders) => holders.map(({ key }) => key));
  }
}

/** Makes a planned row known among the holders of its values, for as long as its input row stands. */
export function addHolder(holders: Holder[], holder: Holder, verdict: RowVerdict): void {
  holders.push(holder);
  verdict.ifRejected(() => holders.pop());
}

/** Parts of a mapping that find rows of one table in one way share an index, so that they see each other's new rows. */
export class RowIndexes {
  #bySignature = new Map<string, RowIndex>();
  #byWay = new WeakMap<object, RowIndex>();

  /** `way` is any object that stands for this way of finding, to save working out its signature again. */
  of(
    way: object,
    mapped: MappedTable,
    describe: () => { by: Column[]; isUnique: boolean; links?: Column[] },
  ): RowIndex {
    const known = this.#byWay.get(way);
    if (known) return known;
    const { by, isUnique, links = [] } = describe();
    const { table, where, key } = mapped;
    const names = (columns: Column[]): string[] => columns.map(({ name }) => name);
    const signature = JSON.stringify([
      table.schema,
      table.name,
      where.map(({ column, value }) => [column.name, value]),
      names(key),
      names(by),
    ]);
    const index = this.#bySignature.get(signature) ?? new RowIndex(mapped, by, isUnique);
    for (const column of links) index.linkColumns.add(column);
    this.#bySignature.set(signature, index);
    this.#byWay.set(way, index);
    return index;
  }

  ask(): Step[] {
    return [...this.#bySignature.values()].flatMap((index) => index.ask());
  }
}
