import type { LookupWords } from '../file-schema.js';
import { MappingError } from '../mapping-error.js';
import { fieldsOf, hasOneRow } from '../model.js';
import type { Column, Lookup, MappedTable } from '../model.js';
import { declareField } from './fields.js';
import type { Place } from './fields.js';
import { referredColumn, singleKey } from './keys.js';
import { resolveTable } from './mapped-table.js';
import type { Resolver } from './mapped-table.js';
import type { NamedTable } from './tables.js';

export function resolveLookup(
  words: LookupWords,
  from: NamedTable,
  column: Column,
  place: Place,
  resolver: Resolver,
): Lookup {
  const { path } = place;
  const named = resolver.tables.get(words.table, [...path, 'table']);
  const parent = words.tree === undefined ? undefined : named.column(words.tree, [...path, 'tree']);
  const referred = referredColumn(from, column, named, [...path, 'table']);
  const mapped = resolveTable(
    words,
    { named, key: referred, link: parent, isInserted: words.create },
    place,
    resolver,
  );
  const key = singleKey(named, mapped.key, [...path, 'table']);
  checkWords(words, mapped, place);

  const ownTables = [mapped, ...mapped.children.filter(hasOneRow)];
  const fields = [...new Set(ownTables.flatMap(({ bindings }) => bindings.flatMap(fieldsOf)))];
  const [first] = mapped.match[0]?.bindings ?? [];
  // Where the key is what the input gives, the column that holds it is a header for the field too.
  if (first?.column === key)
    first.field?.columnNames.push({ name: column.name, distance: place.distance - 1 });
  if (parent && first?.field) first.field.isPath = true;

  const keyPlace = { ...place, distance: place.distance - 1, isAlwaysThere: false };
  const keyField =
    words.keyField === undefined
      ? undefined
      : declareField(words.keyField, { ...key, name: column.name }, {}, keyPlace, [...path, 'keyField']);
  if (keyField) keyField.isInputOnly = true;

  return {
    ...mapped,
    create: words.create ?? mapped.holdsPhoto,
    share: words.share ?? false,
    hasForeignKey: referred !== undefined,
    // A parent column that cannot be NULL has 0 for "none".
    tree: parent && { parent, root: parent.isNullable ? null : parent.valueType.fromStored('0') },
    keyField,
    fields: fields.filter(({ isInputOnly }) => !isInputOnly),
    label: mapped.match[0]?.fields[0]?.name ?? 'photos',
    notFoundCode: words.notFoundCode ?? 'not_found',
  };
}

function checkWords({ share, tree }: LookupWords, { match, holdsPhoto }: MappedTable, { path }: Place): void {
  if (share && !holdsPhoto)
    throw new MappingError([...path, 'share'], 'only a table that holds a photo is shared.');
  if (match.length === 0 && !holdsPhoto)
    throw new MappingError(path, 'a lookup needs "match", the columns by which its row is found.');
  if (match.length > 0 && holdsPhoto)
    throw new MappingError(
      [...path, 'match'],
      'a photo is not found by a column. Use "share" to store it once.',
    );
  const [name, another] = match.flatMap(({ bindings }) => bindings);
  if (tree !== undefined && (another || name?.field?.type.kind !== 'text'))
    throw new MappingError(
      [...path, 'match'],
      'a tree is matched by one text column, the name of each level.',
    );
}
