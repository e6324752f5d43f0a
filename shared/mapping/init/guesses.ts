import type { ColumnWords, Make } from '../file-schema.js';
import { titleOf } from '../live-table.js';
import type { LiveColumn } from '../live-table.js';
import type { MappedTable } from '../mapped-tables.js';
import { isUniqueAlone } from './column-kinds.js';
import type { Schema } from './references.js';
import { plain } from './words.js';

const madeValues: Record<Make, string> = {
  now: 'the time of the insert',
  today: 'the day of the insert',
  modified: 'the time of each change',
  guid: 'a new GUID',
  code: 'a new code',
  slug: 'a slug of the name',
  position: "the item's place in the list, from 1",
  isFirst: 'whether the photo is the first',
  sequence: 'the next value of a sequence',
  'max+1': 'the highest value plus 1',
};

/** Says what the mapping does beyond copying a field to the column of its name. */
export function listGuesses(schema: Schema, mapped: MappedTable[]): string[] {
  const lines = mapped.flatMap((part) =>
    [...tableGuesses(schema, part), ...columnGuesses(part)].map(
      (guess) => `${titleOf(part.table)}: ${guess}.`,
    ),
  );
  return [...new Set(lines)];
}

function tableGuesses(schema: Schema, { role, words, table, columns }: MappedTable): string[] {
  const guesses: string[] = [];
  if (role === 'child' && words.each === undefined)
    guesses.push('one row is written with each row of its parent');
  if (role === 'child' && words.each !== undefined) {
    const isReplaced = words.replace || words.each === 'photos';
    guesses.push(`holds the list "${words.each}", which an import ${isReplaced ? 'replaces' : 'merges'}`);
  }
  if (role === 'lookup' && words.match) {
    const keys = words.match.flat().join(' and ');
    guesses.push(
      `a row is found by ${keys}, and ${words.create ? 'is created if there is none' : 'must exist'}`,
    );
  }
  if (role === 'lookup' && words.tree)
    guesses.push(`${words.tree} makes it a tree, so a name may be a path, "A > B"`);
  if (role === 'lookup' && words.share) guesses.push('products with equal images share one row');

  for (const [column, { field }] of role === 'product' ? columns : []) {
    if (field === 'productNumber' && !isUniqueAlone(table, column))
      guesses.push(`${column.name} identifies a product, though no index keeps it unique`);
  }
  for (const { column, target, isImplied } of schema.referencesOf(table)) {
    const isVia = role === 'child' && words.via === column.name;
    const isUsed = isVia || columns.some(([other, { lookup }]) => other === column && lookup);
    if (isImplied && isUsed)
      guesses.push(`${column.name} refers to ${titleOf(target)}, though no foreign key says so`);
  }
  return guesses;
}

/** Columns that are treated alike share a line, since a wide table may have dozens. */
function columnGuesses({ role, columns }: MappedTable): string[] {
  const namesByGuess = new Map<string, string[]>();
  for (const [column, words] of columns) {
    const guess = valueGuess(words);
    if (guess) namesByGuess.set(guess, [...(namesByGuess.get(guess) ?? []), column.name]);
  }
  const renamed =
    role === 'lookup' ? [] : columns.flatMap(([column, words]) => renaming(column, words) ?? []);
  return [
    ...(renamed.length > 0 ? [renamed.join(', ')] : []),
    ...[...namesByGuess].map(
      ([guess, names]) => `${names.join(', ')} ${names.length > 1 ? 'get' : 'gets'} ${guess}`,
    ),
  ];
}

function renaming(column: LiveColumn, { field }: ColumnWords): string | undefined {
  if (field === undefined || field === '.' || plain(field) === plain(column.name)) return undefined;
  return `${column.name} is the field "${field}"`;
}

function valueGuess(words: ColumnWords): string | undefined {
  if (words.photo) return `the photo's ${words.photo}`;
  if (words.make === 'sequence') return `${madeValues.sequence}, ${words.from}`;
  if (words.make) return madeValues[words.make] + (words.field === undefined ? '' : ' when left out');
  if (words.default !== undefined) return `${JSON.stringify(words.default)} when left out`;
  return words.value === undefined ? undefined : `${JSON.stringify(words.value)} in new rows`;
}
