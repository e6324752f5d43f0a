import { messageOf, quote } from '../../problem.js';
import { isSet, itemItself } from '../field.js';
import type { Field, FieldScope } from '../field.js';
import type { ColumnWords } from '../file-schema.js';
import { reservedFields } from '../known-fields.js';
import { MappingError, didYouMean } from '../mapping-error.js';
import type { Path } from '../mapping-error.js';
import type { Column } from '../model.js';
import { constantFor } from './tables.js';

/** Where in the mapping a table stands. */
export interface Place {
  path: Path;
  /** Takes the table's fields. */
  scope: FieldScope;
  /** Those of the lists around it, the product's first. */
  outerScopes: FieldScope[];
  /** How many lookups and one-row children lie between it and the table of its scope. */
  distance: number;
  /** Whenever the scope has a row, this table has one too. */
  isAlwaysThere: boolean;
  isInPhotoList: boolean;
  /** Checks that need every field, and run when all are known. */
  laterChecks: (() => void)[];
}

export function emptyScope(): FieldScope {
  return { fields: new Map(), lists: new Map(), requirements: [] };
}

export function checkFieldName(name: string, place: Place, path: Path): void {
  const isInList = place.outerScopes.length > 0;
  if (place.isInPhotoList)
    throw new MappingError(path, 'a photo has no fields. Use "photo", "make" or "value" here.');
  if (name === itemItself && !isInList)
    throw new MappingError(path, '"." is an item, and needs a child with "each".');
  if (name in Object.prototype || (!isInList && reservedFields.includes(name)))
    throw new MappingError(path, `the name ${quote(name)} is taken by the service. Choose another.`);
  if (place.scope.lists.has(name)) throw new MappingError(path, `${quote(name)} is already a list.`);
}

/** A field that is named again fills that column too, and must fit both. */
export function declareField(
  name: string,
  column: Column,
  words: ColumnWords,
  place: Place,
  path: Path,
): Field {
  checkFieldName(name, place, path);
  const { scope, distance } = place;
  const columnName = { name: column.name, distance };
  const known = scope.fields.get(name);
  if (known) {
    if (known.type.kind !== column.valueType.kind || known.choices || words.values) {
      const cause = `${quote(name)} already fills a column of ${known.sqlType}, and this one is ${column.type}`;
      throw new MappingError(
        path,
        `${cause}. One field can fill only columns of one kind, and without "values".`,
      );
    }
    known.otherTypes.push(column.valueType);
    known.columnNames.push(columnName);
    return known;
  }

  const field: Field = {
    name,
    label: name,
    type: column.valueType,
    otherTypes: [],
    sqlType: column.type,
    words,
    choices: words.values && choicesOf(words.values, column, [...path, 'values']),
    pattern: words.pattern === undefined ? undefined : patternOf(words.pattern, [...path, 'pattern']),
    columnNames: [columnName],
    isPath: false,
    isInputOnly: false,
    isAlwaysSet: place.isAlwaysThere && !column.isNullable,
  };
  scope.fields.set(name, field);
  for (const word of ['notBefore', 'orElse', 'splitsInto'] as const)
    requireField(words[word], [scope], place, [...path, word]);
  return field;
}

export function requireField(name: string | undefined, scopes: FieldScope[], place: Place, path: Path): void {
  place.laterChecks.push(() => {
    const names = scopes.flatMap(({ fields }) => [...fields.keys()]);
    if (name === undefined || names.includes(name)) return;
    throw new MappingError(path, `there is no field ${quote(name)}.${didYouMean(name, names)}`);
  });
}

function choicesOf(values: NonNullable<ColumnWords['values']>, column: Column, path: Path): Field['choices'] {
  const choices: Field['choices'] = new Map();
  for (const [word, constant] of Object.entries(values)) {
    const value = constantFor(column, constant, [...path, word]);
    if (isSet(value)) choices.set(word, value);
  }
  return choices;
}

function patternOf(pattern: string, path: Path): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch (error) {
    throw new MappingError(path, `${messageOf(error)}.`);
  }
}

/** A list's field keeps its bare name in a table's header, unless another field has that. */
export function labelFields(product: FieldScope): void {
  const taken = new Set([...product.fields.keys(), ...product.lists.keys(), ...reservedFields]);
  function labelLists({ lists }: FieldScope, prefix: string): void {
    for (const list of lists.values()) {
      list.label = prefix + list.name;
      for (const field of list.fields.values()) {
        const isFree = prefix === '' && !taken.has(field.name);
        if (list.scalar) field.label = list.label;
        else field.label = isFree ? field.name : `${list.label}.${field.name}`;
        taken.add(field.label);
      }
      labelLists(list, `${list.label}.`);
    }
  }
  labelLists(product, '');
}
