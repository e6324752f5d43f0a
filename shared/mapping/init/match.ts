import type { TableWords } from '../file-schema.js';
import type { LiveTable } from '../live-table.js';
import { uniqueKeys } from './column-kinds.js';

type Columns = TableWords['columns'];

export function fieldOf(words: Columns[string] | undefined): string | undefined {
  return typeof words === 'string' ? words : words?.field;
}

function comesFromInput(words: Columns[string] | undefined): boolean {
  return fieldOf(words) !== undefined || (typeof words === 'object' && words.lookup !== undefined);
}

function asEntries(keys: string[][]): TableWords['match'] {
  const distinct = new Map(keys.map((key) => [JSON.stringify(key.toSorted()), key]));
  const entries = [...distinct.values()].map((key) => (key.length === 1 ? key.join() : key));
  return entries.length > 0 ? entries : undefined;
}

/** The surest first, since the first that the input fills is used: the key, the SKU, then other unique indexes. */
export function productMatch(table: LiveTable, columns: Columns): TableWords['match'] {
  const sku = Object.keys(columns).filter((name) => fieldOf(columns[name]) === 'productNumber');
  const indexes = uniqueKeys(table).toSorted((a, b) => a.length - b.length);
  const keys = [table.primaryKey, sku, ...indexes];
  return asEntries(
    keys.filter((key) => key.length > 0 && key.every((name) => comesFromInput(columns[name]))),
  );
}

/** What tells the items of one product apart. */
export function itemMatch(table: LiveTable, via: string, columns: Columns): TableWords['match'] {
  const keys = uniqueKeys(table).map((key) => key.filter((name) => name !== via));
  return asEntries(
    keys.filter((key) => key.length > 0 && key.every((name) => comesFromInput(columns[name]))),
  );
}
