import { quote } from '../../problem.js';
import type { Kind } from '../../values/value-type.js';
import { fitField } from '../field.js';
import type { ColumnWords, Make, PhotoPart } from '../file-schema.js';
import { findTables } from '../live-table.js';
import type { LiveTables, TableName } from '../live-table.js';
import { MappingError, didYouMean } from '../mapping-error.js';
import type { Path } from '../mapping-error.js';
import type { Binding, Column } from '../model.js';
import { photoHashLength } from '../row.js';
import { checkFieldName, declareField, requireField } from './fields.js';
import type { Place } from './fields.js';
import { constantFor, orMistake, plainSpelling } from './tables.js';

const numbers: Kind[] = ['integer', 'decimal'];

/** The kinds of column that can hold each made value and each part of a photo. */
const kindsFor: Record<Make | PhotoPart, Kind[]> = {
  now: ['date', 'text'],
  modified: ['date', 'text'],
  today: ['date', 'text'],
  guid: ['guid', 'text'],
  code: ['text'],
  slug: ['text'],
  position: [...numbers, 'date'],
  isFirst: ['flag', 'integer'],
  sequence: numbers,
  'max+1': numbers,
  bytes: ['binary'],
  thumbnail: ['binary'],
  fileName: ['text'],
  mimeType: ['text'],
  hashName: ['text'],
  url: ['text'],
};

const shortestText: Partial<Record<Make | PhotoPart, number>> = {
  now: 24,
  modified: 24,
  today: 10,
  guid: 36,
  code: 8,
  fileName: 12,
  mimeType: 10,
  hashName: photoHashLength + 5,
};

const sources = ['field', 'value', 'make', 'photo', 'lookup'] as const;
const allowedPairs = ['field make'];

function checkWords(column: Column, words: ColumnWords, path: Path): void {
  const given = sources.filter((word) => words[word] !== undefined);
  if (given.length === 0 && words.show === undefined)
    throw new MappingError(path, `it needs one of ${sources.join(', ')}.`);
  if (given.length > 1 && !allowedPairs.includes(given.join(' ')))
    throw new MappingError(path, `${given.map(quote).join(' and ')} do not go together.`);
  const isLink = words.photo === 'url' || words.photo === 'fileName';
  if (words.field === undefined && ((words.default !== undefined && !isLink) || words.values))
    throw new MappingError(path, '"default" and "values" go with a "field". For a constant, use "value".');
  if (words.clock === 'server' && (words.field !== undefined || !/^(small)?datetime(2|$)/.test(column.type)))
    throw new MappingError([...path, 'clock'], "the server's clock is for a datetime column with no field.");

  const made = words.make ?? words.photo;
  if (made === undefined) return;
  const { kind, maxLength = Infinity } = column.valueType;
  const needed = kind === 'text' ? (shortestText[made] ?? 0) : 0;
  if (kindsFor[made].includes(kind) && maxLength >= needed) return;
  const wanted =
    maxLength < needed ? `${needed} characters` : `a column of kind ${kindsFor[made].join(' or ')}`;
  const where = [...path, words.make ? 'make' : 'photo'];
  throw new MappingError(where, `${quote(made)} needs ${wanted}, and ${column.name} is ${column.type}.`);
}

/** All of a column's words but `lookup`. */
export function resolveBinding(
  column: Column,
  words: ColumnWords,
  live: LiveTables,
  place: Place,
): Omit<Binding, 'index'> {
  const { path } = place;
  checkWords(column, words, path);
  const { make, photo, show, from } = words;
  const field = words.field === undefined ? undefined : declareField(words.field, column, words, place, path);
  if (show !== undefined) checkFieldName(show, place, [...path, 'show']);

  let fallback = words.value === undefined ? undefined : constantFor(column, words.value, [...path, 'value']);
  if (words.default === null || (photo && words.default !== undefined))
    fallback = constantFor(column, words.default, [...path, 'default']);
  else if (field && words.default !== undefined) {
    const plain = field.choices ? String(words.default) : plainSpelling(field.type, words.default);
    fallback = orMistake(fitField(field, plain), words.default, [...path, 'default']);
  }

  if (make === 'slug') {
    if (from === undefined)
      throw new MappingError(path, 'a slug needs "from", the field that it is made of.');
    requireField(from, [place.scope, ...place.outerScopes], place, [...path, 'from']);
  }
  const isFilled = column.isNullable || column.hasDefault || column.identity || column.isGenerated;
  return {
    column,
    field,
    fallback,
    isRequired: fallback === undefined && make === undefined && (words.required ?? !isFilled),
    make,
    slugOf: make === 'slug' ? from : undefined,
    sequence: make === 'sequence' ? sequenceOf(column, from, live, path) : undefined,
    usesServerClock: words.clock === 'server',
    show,
    photo,
  };
}

/** Undefined on SQLite, which has no sequences and counts on from the highest value. */
function sequenceOf(
  column: Column,
  written: string | undefined,
  live: LiveTables,
  path: Path,
): TableName | undefined {
  if (live.engine === 'sqlite') return undefined;
  if (written === undefined && column.sequence) return column.sequence;
  if (written === undefined)
    throw new MappingError(path, '"sequence" needs "from", the name of the sequence.');
  const { sequences = [] } = live;
  const [sequence] = findTables(sequences, written);
  if (sequence) return sequence;
  const names = sequences.map(({ schema, name }) => `${schema}.${name}`);
  const cause = `there is no sequence ${quote(written)}, or this user may not see it.`;
  throw new MappingError([...path, 'from'], cause + didYouMean(written, names));
}
