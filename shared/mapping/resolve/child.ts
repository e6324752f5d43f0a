import { quote } from '../../problem.js';
import { itemItself } from '../field.js';
import type { ListField } from '../field.js';
import type { ChildWords } from '../file-schema.js';
import { MappingError } from '../mapping-error.js';
import { fieldsOf } from '../model.js';
import type { Child, Column, MappedTable, Match } from '../model.js';
import { checkFieldName, emptyScope } from './fields.js';
import type { Place } from './fields.js';
import { referredColumn, singleKey } from './keys.js';
import { resolveTable } from './mapped-table.js';
import type { Resolver } from './mapped-table.js';
import { requirementsOf } from './requirements.js';
import type { NamedTable } from './tables.js';

export function resolveChild(
  words: ChildWords,
  parent: NamedTable,
  parentKey: Column[],
  place: Place,
  resolver: Resolver,
): Child {
  const { path } = place;
  const named = resolver.tables.get(words.table, [...path, 'table']);
  const via = named.column(words.via, [...path, 'via']);
  const key = singleKey(parent, parentKey, path);
  const referred = referredColumn(named, via, parent, [...path, 'via']);
  if (referred && referred !== key)
    throw new MappingError(
      [...path, 'via'],
      `${via.name} refers to ${referred.name}, and not to the key ${key.name}.`,
    );

  const isPhotoList = words.each === 'photos';
  const list =
    words.each === undefined || isPhotoList
      ? undefined
      : declareList(words.each, words.replace ?? false, place);
  const inner: Place = list
    ? {
        ...place,
        scope: list,
        outerScopes: [...place.outerScopes, place.scope],
        distance: 0,
        isAlwaysThere: true,
      }
    : {
        ...place,
        distance: place.distance + 1,
        isAlwaysThere: false,
        isInPhotoList: place.isInPhotoList || isPhotoList,
      };
  const mapped = resolveTable(words, { named, link: via, isInserted: true }, inner, resolver);

  if (isPhotoList && (!mapped.holdsPhoto || place.distance > 0 || place.outerScopes.length > 0))
    throw new MappingError(
      [...path, 'each'],
      'photos need a child of the product, with a column that has "photo".',
    );
  if (list && mapped.holdsPhoto)
    throw new MappingError([...path, 'each'], 'a table that holds photos needs "each": "photos".');
  const match = list && mapped.match.length === 0 ? impliedMatch(mapped, named, via) : mapped.match;
  if (list) completeList(list, mapped, match, place);
  const positions = mapped.bindings.flatMap(({ make, column }) => (make === 'position' ? column.name : []));
  const hasUniquePositions = named.live.unique.flat().some((name) => positions.includes(name));
  return { ...mapped, match, via, list, isPhotoList, hasUniquePositions };
}

function declareList(name: string, replaces: boolean, place: Place): ListField {
  const path = [...place.path, 'each'];
  checkFieldName(name, place, path);
  if (place.scope.fields.has(name)) throw new MappingError(path, `${quote(name)} is already a field.`);
  const list = { ...emptyScope(), name, label: name, replaces, identity: [] };
  place.scope.lists.set(name, list);
  return list;
}

/** Items are told apart as a unique index does, or else by all that they hold. */
function impliedMatch({ bindings, where }: MappedTable, named: NamedTable, via: Column): Match[] {
  const filled = bindings.filter(({ field, lookup }) => field ?? lookup);
  const fixed = [via, ...where.map(({ column }) => column)].map(({ name }) => name);
  const indexes = named.live.unique.map((names) => names.filter((name) => !fixed.includes(name)));
  const index = indexes.find(
    (names) => names.length > 0 && names.every((name) => filled.some(({ column }) => column.name === name)),
  );
  const parts = index ? filled.filter(({ column }) => index.includes(column.name)) : filled;
  return [{ bindings: parts, fields: parts.flatMap(fieldsOf), isUnique: index !== undefined }];
}

function completeList(list: ListField, mapped: MappedTable, match: Match[], { path }: Place): void {
  list.scalar = list.fields.get(itemItself);
  if (list.fields.size === 0)
    throw new MappingError([...path, 'columns'], 'the items of a list need a field.');
  if (list.scalar && list.fields.size + list.lists.size > 1)
    throw new MappingError(
      [...path, 'columns'],
      'where "." is the item itself, there can be no other field.',
    );
  list.identity = match[0]?.fields ?? [];
  list.requirements = requirementsOf(mapped);
}
