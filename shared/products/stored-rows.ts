import { keyFromStored } from '../database/reading.js';
import type { Find, Found, RowReader, Selected, StoredText } from '../database/reading.js';
import { isSet } from '../mapping/field.js';
import { isLookup, sizedColumns } from '../mapping/model.js';
import type { Child, Column, Lookup, MappedTable } from '../mapping/model.js';
import type { Id, Value } from '../values/value-type.js';

const none: ReadonlyMap<never, never> = new Map<never, never>();

/** A row of a mapped table, with the rows that it refers to and those that belong to it. */
export class StoredRow {
  /** Most rows have neither, and a map takes more memory than their cells. */
  #lookups?: Map<Lookup, StoredRow>;
  #children?: Map<Child, StoredRow[]>;
  /** In a tree. */
  parent?: StoredRow;

  /** The cells are in the order of the table's `columns`. An image's is its size. Any digests follow. */
  constructor(
    readonly mapped: MappedTable,
    readonly cells: StoredText[],
  ) {}

  get lookups(): ReadonlyMap<Lookup, StoredRow> {
    return this.#lookups ?? none;
  }

  get children(): ReadonlyMap<Child, StoredRow[]> {
    return this.#children ?? none;
  }

  referTo(lookup: Lookup, row: StoredRow | undefined): void {
    if (row) (this.#lookups ??= new Map()).set(lookup, row);
    else this.#lookups?.delete(lookup);
  }

  setRows(child: Child, rows: StoredRow[]): void {
    (this.#children ??= new Map()).set(child, rows);
  }

  textOf(column: Column): StoredText {
    return this.cells[this.mapped.columns.indexOf(column)] ?? null;
  }

  valueAt(column: Column): Value {
    const text = this.textOf(column);
    return text === null ? null : column.valueType.fromStored(text);
  }

  keyIn(column: Column | undefined): Id | null {
    const text = column ? this.textOf(column) : null;
    return column && text !== null ? keyFromStored(column, text) : null;
  }

  /** Only for a table with a key of one column. */
  get key(): Id {
    return this.keyIn(this.mapped.key[0]) ?? '';
  }

  digestOf(column: Column): StoredText {
    return this.cells[this.mapped.columns.length + sizedColumns(this.mapped).indexOf(column)] ?? null;
  }

  rowsOf(child: Child): StoredRow[] {
    return this.#children?.get(child) ?? [];
  }

  /** It shares the rows that it leads to. */
  copy(): StoredRow {
    const copy = new StoredRow(this.mapped, [...this.cells]);
    for (const [lookup, row] of this.lookups) copy.referTo(lookup, row);
    for (const [child, rows] of this.children) copy.setRows(child, rows);
    return copy;
  }

  /** The row itself, and all that belong to it. */
  get tree(): StoredRow[] {
    return [this, ...[...this.children.values()].flat().flatMap((row) => row.tree)];
  }
}

/** A question for the database. Its answer may raise further ones. */
export interface Step {
  find: Find;
  take(found: Found): Step[] | void;
}

/** Asks in rounds, each one round trip, until no question is left. */
export async function runSteps(reader: RowReader, first: Step[]): Promise<void> {
  for (let steps = first; steps.length > 0;) {
    const answers = await reader.find(steps.map(({ find }) => find));
    steps = steps.flatMap((step, index) => step.take(answers[index] ?? { rows: [], twins: [] }) ?? []);
  }
}

/** The first photo, then by position, then as the rows were added. */
export function orderOf({ bindings, key, via }: Child): NonNullable<Find['orderBy']> {
  const made = (kind: string): Column[] =>
    bindings.flatMap(({ make, column }) => (make === kind ? column : []));
  const rising = [...made('position'), ...key.filter((column) => column !== via)];
  return [
    ...made('isFirst').map((column) => ({ column, isDescending: true })),
    ...[...new Set(rising)].map((column) => ({ column, isDescending: column.identity === 'descending' })),
  ];
}

/** Some of a row. Its other cells read as null, and its other children as having no rows. */
export interface RowParts {
  columns: ReadonlySet<Column>;
  children: Child[];
}

/** Reads rows table by table, so that no engine needs to know how they hang together. */
export class RowTreeReader {
  /** `withDigests` also reads the digest of each image that is not shared. That makes the database read it. */
  constructor(private readonly withDigests = false) {}

  /** `deliver` gets one entry for each key. */
  byKey(
    mapped: MappedTable,
    keys: Id[],
    deliver: (rows: (StoredRow | undefined)[]) => void,
    { parts, seen = new Map() }: { parts?: RowParts; seen?: Map<Id, StoredRow> } = {},
  ): Step[] {
    if (keys.length === 0) return [];
    const rows = keys.map((): StoredRow | undefined => undefined);
    const whole = this.#search(mapped, mapped.key, keys);
    const select = whole.select.filter(({ column }) => parts?.columns.has(column) ?? true);
    const places = whole.select.map((each) => select.indexOf(each));
    const spread = (cells: StoredText[]): StoredText[] =>
      places.map((at) => (at < 0 ? null : (cells[at] ?? null)));
    const own: Step = {
      find: { ...whole, select, isUnique: true },
      take: (found) => {
        for (const { position, cells } of found.rows)
          rows[position] = new StoredRow(mapped, parts ? spread(cells) : cells);
        deliver(rows);
        const present = rows.filter(isSet);
        return [...this.#referredTo(mapped, present), ...this.#treeParents(mapped, present, seen)];
      },
    };
    return [own, ...(parts ?? mapped).children.map((child) => this.#children(child, keys, rows))];
  }

  #search(mapped: MappedTable, by: Column[], keys: Id[]): Find {
    const { table, where, columns } = mapped;
    const images = sizedColumns(mapped);
    const digested = this.withDigests && !(isLookup(mapped) && mapped.share) ? images : [];
    const select = [
      ...columns.map((column): Selected => (images.includes(column) ? { column, as: 'size' } : { column })),
      ...digested.map((column): Selected => ({ column, as: 'digest' })),
    ];
    return { table, where, by, wanted: keys.map((key) => [key]), select };
  }

  #children(child: Child, keys: Id[], parents: (StoredRow | undefined)[]): Step {
    return {
      find: { ...this.#search(child, [child.via], keys), orderBy: orderOf(child) },
      take: (found) => {
        const rows = found.rows.map(({ position, cells }) => {
          const [row, siblings] = [new StoredRow(child, cells), parents[position]?.rowsOf(child) ?? []];
          siblings.push(row);
          parents[position]?.setRows(child, siblings);
          return row;
        });
        const ownKeys = rows.map(({ key }) => key);
        const below =
          rows.length > 0 ? child.children.map((each) => this.#children(each, ownKeys, rows)) : [];
        return [...this.#referredTo(child, rows), ...below];
      },
    };
  }

  #referredTo({ bindings }: MappedTable, rows: StoredRow[]): Step[] {
    return bindings.flatMap(({ column, lookup }) => {
      if (!lookup) return [];
      const held = rows.map((row) => row.keyIn(column));
      const keys = [...new Set(held)].filter(isSet);
      return this.byKey(lookup, keys, (found) => {
        const byKey = new Map(keys.map((key, position) => [key, found[position]]));
        rows.forEach((row, at) => row.referTo(lookup, byKey.get(held[at] ?? '')));
      });
    });
  }

  /** No row is read twice, so a tree that someone has bent into a circle still ends. */
  #treeParents(mapped: MappedTable, rows: StoredRow[], seen: Map<Id, StoredRow>): Step[] {
    if (!isLookup(mapped) || !mapped.tree) return [];
    const { parent } = mapped.tree;
    const link = (found: (StoredRow | undefined)[]): void => {
      for (const row of found.filter(isSet)) seen.set(row.key, row);
      for (const row of rows) row.parent = seen.get(row.keyIn(parent) ?? '');
    };
    link(rows);
    const missing = new Set(rows.flatMap((row) => (row.parent ? [] : (row.keyIn(parent) ?? []))));
    return this.byKey(mapped, [...missing], link, { seen });
  }
}
