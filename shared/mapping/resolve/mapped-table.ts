import { quote } from '../../problem.js';
import type { ChildWords, ColumnWords, LookupWords, TableWords } from '../file-schema.js';
import { MappingError, didYouMean } from '../mapping-error.js';
import type { Path } from '../mapping-error.js';
import { fieldsOf, hasOneRow } from '../model.js';
import type { Binding, Child, Column, Fixed, Lookup, MappedTable, Match } from '../model.js';
import { resolveBinding } from './binding.js';
import type { Place } from './fields.js';
import { isMade, keyOf, makerOf } from './keys.js';
import { constantFor } from './tables.js';
import type { NamedTable, NamedTables } from './tables.js';

/** How the tables that a table leads to are resolved. They lead back here. */
export interface Resolver {
  tables: NamedTables;
  lookup(words: LookupWords, from: NamedTable, column: Column, place: Place): Lookup;
  child(words: ChildWords, parent: NamedTable, parentKey: Column[], place: Place): Child;
}

export interface Role {
  named: NamedTable;
  /** In place of the primary key. */
  key?: Column;
  /** The column that its place in the mapping fills: `via`, or a tree's parent. */
  link?: Column;
  /** Undefined where that depends on whether it holds a photo. */
  isInserted: boolean | undefined;
}

/** What the product's table, a lookup and a child have in common. */
export function resolveTable(words: TableWords, role: Role, place: Place, resolver: Resolver): MappedTable {
  const { named, link } = role;
  const { path } = place;
  const where = Object.entries(words.where ?? {}).map(([name, constant]): Fixed => {
    const column = named.column(name, [...path, 'where', name]);
    return { column, value: constantFor(column, constant, [...path, 'where', name]) };
  });
  const fixed = [...where.map(({ column }) => column), ...(link ? [link] : [])];
  const key = role.key ? [role.key] : keyOf(named, where, [...path, 'table']);

  const bindings: Binding[] = [];
  for (const [name, given] of Object.entries(words.columns)) {
    const at = { ...place, path: [...path, 'columns', name] };
    const column = named.column(name, at.path);
    if (fixed.includes(column) || bindings.some((other) => other.column === column))
      throw new MappingError(
        at.path,
        `${column.name} is already filled by "where", "via", "tree" or another entry.`,
      );
    const binding = resolveColumn(column, given, named, at, resolver);
    if (role.isInserted && binding.show === undefined && (column.isGenerated || column.identity))
      throw new MappingError(
        at.path,
        `the database fills ${column.name} itself. Leave it out, or use "show".`,
      );
    bindings.push({ ...binding, index: bindings.length });
  }

  const ownKey = key.filter((column) => column !== link);
  const madeKey = ownKey.length === 1 ? ownKey.find((column) => settleKey(column, bindings)) : undefined;
  const isOutOfReach = madeKey && !madeKey.identity && !bindings.some(({ column }) => column === madeKey);
  if (isOutOfReach && role.isInserted && resolver.tables.live.engine === 'sqlserver') {
    const cause = `the key ${madeKey.name} has a default that the service cannot read or draw from`;
    throw new MappingError(
      [...path, 'columns'],
      `${cause}. Give it a field or a "make", or grant VIEW DEFINITION.`,
    );
  }
  const children = (words.children ?? []).map((child, index) =>
    resolver.child(child, named, key, { ...place, path: [...path, 'children', index] }),
  );
  const holdsPhoto =
    bindings.some(({ photo, lookup }) => photo ?? lookup?.holdsPhoto) ||
    children.some((child) => hasOneRow(child) && child.holdsPhoto);
  const columns = [...new Set([...bindings.map(({ column }) => column), ...key, ...(link ? [link] : [])])];
  if (role.isInserted ?? holdsPhoto)
    requireFilled(named, [...fixed, ...bindings.map(({ column }) => column)], path);

  const isUniqueOn = (some: Column[]): boolean =>
    named.isUniqueOn([...some, ...where.map(({ column }) => column)]);
  const match = (words.match ?? []).map((entry, index): Match => {
    const parts = [entry].flat().map((name) => matchPart(name, named, bindings, [...path, 'match', index]));
    return {
      bindings: parts,
      fields: parts.flatMap(fieldsOf),
      isUnique: isUniqueOn(parts.map(({ column }) => column)),
    };
  });
  const uniqueColumns = columns.filter((column) => isUniqueOn([column]));
  return {
    table: named.table,
    where,
    key,
    madeKey,
    bindings,
    columns,
    uniqueColumns,
    match,
    children,
    holdsPhoto,
  };
}

function resolveColumn(
  column: Column,
  given: string | ColumnWords,
  named: NamedTable,
  place: Place,
  resolver: Resolver,
): Omit<Binding, 'index'> {
  const words = typeof given === 'string' ? { field: given } : given;
  const binding = resolveBinding(column, words, resolver.tables.live, place);
  if (!words.lookup) return binding;
  const lookup = resolver.lookup(words.lookup, named, column, {
    ...place,
    path: [...place.path, 'lookup'],
    distance: place.distance + 1,
    isAlwaysThere: place.isAlwaysThere && !column.isNullable,
  });
  const namesake = lookup.fields.find(({ name }) => name === lookup.label);
  if (namesake && words.aliases)
    namesake.words = { ...namesake.words, aliases: [...(namesake.words.aliases ?? []), ...words.aliases] };
  return { ...binding, lookup };
}

/** Gives a key that nothing fills its maker, and says whether the key is made. */
function settleKey(column: Column, bindings: Binding[]): boolean {
  const given = bindings.find((binding) => binding.column === column);
  const isOpen =
    !given || (!given.make && !given.lookup && given.fallback === undefined && column.hasDefault);
  const maker = isOpen ? makerOf(column) : undefined;
  if (!maker) return isMade(column, given);
  if (given) Object.assign(given, maker);
  else bindings.push({ column, index: bindings.length, isRequired: false, usesServerClock: false, ...maker });
  return true;
}

function requireFilled({ live, title }: NamedTable, filled: Column[], path: Path): void {
  const open = live.columns.filter(
    ({ name, isNullable, hasDefault, identity, isGenerated }) =>
      !isNullable &&
      !hasDefault &&
      !identity &&
      !isGenerated &&
      !filled.some((column) => column.name === name),
  );
  if (open.length === 0) return;
  const names = open.map(({ name }) => name).join(', ');
  const remedy = 'Give each a field, a "value" or a "make".';
  throw new MappingError(
    [...path, 'columns'],
    `a new row of ${title} needs ${names}, which nothing fills. ${remedy}`,
  );
}

function matchPart(name: string, named: NamedTable, bindings: Binding[], path: Path): Binding {
  const column = named.column(name, path);
  const usable = bindings.filter(({ field, lookup, fallback }) => field ?? lookup ?? fallback !== undefined);
  const binding = usable.find((each) => each.column === column);
  if (!binding) {
    const hint = didYouMean(
      name,
      usable.map((each) => each.column.name),
    );
    throw new MappingError(
      path,
      `${quote(name)} has no field in "columns", so nothing can be found by it.${hint}`,
    );
  }
  if (column.valueType.kind !== 'binary') return binding;
  throw new MappingError(path, `${column.name} is ${column.type}, and rows cannot be found by that.`);
}
