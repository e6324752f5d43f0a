import type { MappingFile } from './file-schema.js';
import { bracketed, findTables } from './live-table.js';
import type { LiveTables, TableName } from './live-table.js';
import { mappedTables } from './mapped-tables.js';
import type { MappedTable } from './mapped-tables.js';

const permissions = ['SELECT', 'INSERT', 'UPDATE', 'DELETE', 'VIEW DEFINITION'] as const;
type Permission = (typeof permissions)[number];

/** What the service's login needs on SQL Server, each as the words between GRANT and TO. */
export function grantsFor(file: MappingFile, live: LiveTables): string[] {
  const needs = new Map<string, Permission[]>([['SCHEMA::ingest', ['SELECT', 'INSERT', 'UPDATE', 'DELETE']]]);
  const add = (object: string, more: Permission[]): void =>
    void needs.set(object, [...(needs.get(object) ?? []), ...more]);
  const known = live.tables.flatMap(({ columns }) => columns.flatMap((column) => column.sequence ?? []));

  for (const mapped of mappedTables(file, live.tables)) {
    const granted = permissionsOn(mapped);
    add(bracketed(mapped.table), granted);
    if (!granted.includes('INSERT')) continue;

    const named = mapped.columns.filter(([, words]) => words.make === 'sequence');
    for (const [, { from }] of named) {
      if (from !== undefined) add(bracketed(findTables(known, from)[0] ?? parseName(from)), ['UPDATE']);
    }
    for (const column of mapped.table.columns) {
      const isMade = mapped.columns.some(([other, words]) => other === column && words.make !== undefined);
      if (!column.sequence || !mapped.table.primaryKey.includes(column.name) || isMade) continue;
      add(bracketed(column.sequence), ['UPDATE']);
      // Without it, SQL Server does not tell which sequence a default draws from.
      add(bracketed(mapped.table), ['VIEW DEFINITION']);
    }
  }
  return [...needs].map(
    ([object, needed]) => `${permissions.filter((each) => needed.includes(each)).join(', ')} ON ${object}`,
  );
}

function permissionsOn({ role, words, columns }: MappedTable): Permission[] {
  if (role === 'product') return ['SELECT', 'INSERT', 'UPDATE'];
  // A photo's row is replaced, and never changed.
  if (role === 'child' && 'each' in words && words.each === 'photos') return ['SELECT', 'INSERT', 'DELETE'];
  if (role === 'child') return ['SELECT', 'INSERT', 'UPDATE', 'DELETE'];
  const childColumns = (words.children ?? []).flatMap((child) => Object.values(child.columns));
  const holdsPhotos = [...columns.map(([, column]) => column), ...childColumns].some(
    (column) => typeof column === 'object' && column.photo !== undefined,
  );
  return words.create || holdsPhotos ? ['SELECT', 'INSERT'] : ['SELECT'];
}

/** The live tables do not list a sequence that no default uses, so its name is taken as written. */
function parseName(written: string): TableName {
  const parts = [...written.matchAll(/\[((?:[^\]]|\]\])*)\]|"((?:[^"]|"")*)"|[^.]+/g)].map(
    ([whole, inBrackets, inQuotes]) =>
      inBrackets?.replaceAll(']]', ']') ?? inQuotes?.replaceAll('""', '"') ?? whole,
  );
  return { schema: parts.at(-2) ?? 'dbo', name: parts.at(-1) ?? written };
}
