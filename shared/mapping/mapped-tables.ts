import type { ChildWords, ColumnWords, LookupWords, MappingFile, TableWords } from './file-schema.js';
import { findTables, isSameName } from './live-table.js';
import type { LiveColumn, LiveTable } from './live-table.js';

type Part =
  | { role: 'product'; words: MappingFile }
  | { role: 'lookup'; words: LookupWords }
  | { role: 'child'; words: ChildWords };

export type MappedTable = Part & { table: LiveTable; columns: [LiveColumn, ColumnWords][] };

/** Each place where a mapping names a table, the product's first. Names that the schema lacks are passed over. */
export function mappedTables(file: MappingFile, tables: LiveTable[]): MappedTable[] {
  return partsFrom({ role: 'product', words: file }).flatMap((part) => {
    const [table] = findTables(tables, part.words.table);
    return table ? [{ ...part, table, columns: columnsOf(part.words, table) }] : [];
  });
}

function partsFrom(part: Part): Part[] {
  const lookups = Object.values(part.words.columns).flatMap((words) => longForm(words).lookup ?? []);
  return [
    part,
    ...lookups.flatMap((words) => partsFrom({ role: 'lookup', words })),
    ...(part.words.children ?? []).flatMap((words) => partsFrom({ role: 'child', words })),
  ];
}

function longForm(words: string | ColumnWords): ColumnWords {
  return typeof words === 'string' ? { field: words } : words;
}

function columnsOf({ columns }: TableWords, table: LiveTable): [LiveColumn, ColumnWords][] {
  return Object.entries(columns).flatMap(([name, words]): [LiveColumn, ColumnWords][] => {
    const column =
      table.columns.find((each) => each.name === name) ??
      table.columns.find((each) => isSameName(each.name, name));
    return column ? [[column, longForm(words)]] : [];
  });
}
