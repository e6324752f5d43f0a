import { findTables, isSameTable, titleOf } from '../live-table.js';
import type { LiveColumn, LiveTable, LiveTables, TableName } from '../live-table.js';
import { isInForeignKey, keyOf, kindOf } from './column-kinds.js';
import { nounsOf, thingOf } from './nouns.js';
import { looseSequences } from './sequences.js';
import { plain, singular, wordsOf } from './words.js';

/** A column that holds the primary key of another table, or of its own. */
export interface Reference {
  column: LiveColumn;
  target: LiveTable;
  /** No foreign key says so, only the column's name. */
  isImplied: boolean;
}

export function isServiceTable({ schema, name }: LiveTable): boolean {
  return schema === undefined ? name.startsWith('ingest_') : schema === 'ingest';
}

/** The user's tables, and how they refer to each other. */
export class Schema {
  readonly engine: LiveTables['engine'];
  readonly tables: LiveTable[];
  /** Those that no default draws from. */
  readonly sequences: TableName[];
  readonly #references = new Map<LiveTable, Reference[]>();
  readonly #tablesByNoun = new Map<string, LiveTable[]>();

  constructor(live: LiveTables) {
    this.engine = live.engine;
    this.tables = live.tables.filter((table) => !isServiceTable(table));
    this.sequences = looseSequences(live);
    for (const table of this.tables.filter(keyOf)) {
      for (const noun of nounsOf(table))
        this.#tablesByNoun.set(noun, [...(this.#tablesByNoun.get(noun) ?? []), table]);
    }
  }

  referencesOf(table: LiveTable): Reference[] {
    const references =
      this.#references.get(table) ??
      table.columns.flatMap((column) => this.#declared(table, column) ?? this.#implied(table, column) ?? []);
    this.#references.set(table, references);
    return references;
  }

  referenceIn(table: LiveTable, column: LiveColumn): Reference | undefined {
    return this.referencesOf(table).find((reference) => reference.column === column);
  }

  /** The other tables that refer to this one in any way. */
  referrersOf(target: LiveTable): LiveTable[] {
    const refers = (table: LiveTable): boolean =>
      table.foreignKeys.some((key) => isSameTable(key.target, target)) ||
      this.referencesOf(table).some((reference) => reference.target === target);
    return this.tables.filter((table) => table !== target && refers(table));
  }

  /** A table's or sequence's name for the file, in brackets only where it would else mean another. */
  nameOf(table: TableName, among: TableName[] = this.tables): string {
    const found = findTables(among, titleOf(table));
    if (found.length === 1 && found[0] === table) return titleOf(table);
    const parts = [table.schema, table.name].filter((part) => part !== undefined);
    return parts.map((part) => `[${part.replaceAll(']', ']]')}]`).join('.');
  }

  #declared(table: LiveTable, column: LiveColumn): Reference | undefined {
    for (const key of table.foreignKeys) {
      if (key.columns.length !== 1 || key.columns[0] !== column.name) continue;
      const target = this.tables.find((candidate) => isSameTable(candidate, key.target));
      if (target && keyOf(target)?.name === key.targetColumns[0]) return { column, target, isImplied: false };
    }
    return undefined;
  }

  /** Many schemas declare no foreign keys. `brand_id` then means the table with the shortest name for a brand. */
  #implied(table: LiveTable, column: LiveColumn): Reference | undefined {
    if (column.identity || isInForeignKey(table, column)) return undefined;
    const thing = singular(plain(thingOf(column.name).join(' ')));
    if (thing === singular(plain(column.name))) return undefined;

    const fitting = (this.#tablesByNoun.get(thing) ?? []).filter((candidate) => {
      const key = keyOf(candidate);
      return key && kindOf(key) === kindOf(column) && !isInForeignKey(candidate, key);
    });
    const sizeOf = ({ name }: LiveTable): number => wordsOf(name).length;
    const [target, runnerUp] = fitting.sort((a, b) => sizeOf(a) - sizeOf(b));
    if (!target || target === table || (runnerUp && sizeOf(runnerUp) === sizeOf(target))) return undefined;
    // `product_code` is not the key of a table whose key is `id`, whatever its type.
    const isNamedAsKey =
      /^id|id$/.test(plain(column.name)) || plain(column.name) === plain(target.primaryKey.join());
    return isNamedAsKey ? { column, target, isImplied: true } : undefined;
  }
}
