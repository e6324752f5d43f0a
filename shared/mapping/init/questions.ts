import type { ColumnWords } from '../file-schema.js';
import { titleOf } from '../live-table.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import type { MappedTable } from '../mapped-tables.js';
import { isAuthor, isFlag, offValue } from './bookkeeping.js';
import { isInForeignKey, isRequired, keyOf, kindOf } from './column-kinds.js';
import { hasHiddenDefault } from './keys.js';
import type { Schema } from './references.js';
import { possibleSequences } from './sequences.js';
import { deletedWords, visibleWords } from './vocabulary.js';
import { wordsOf } from './words.js';

/** What the schema cannot tell, and its owner should settle before the first import. */
export function listQuestions(schema: Schema, mapped: MappedTable[]): string[] {
  const lines = mapped.flatMap((part) => {
    const questions = [
      ...scopeQuestions(part),
      ...(part.role === 'product' ? productQuestions(schema, part) : []),
      ...part.columns.flatMap(([column, words]) => columnQuestion(schema, part, column, words) ?? []),
    ];
    return questions.map((question) => `${titleOf(part.table)}: ${question}`);
  });
  return [...new Set(lines)];
}

function productQuestions(schema: Schema, { words, table, columns }: MappedTable): string[] {
  const questions: string[] = [];
  if (!words.match) {
    const named = columns.find(([, { field }]) => field === 'name')?.[0];
    const example = named ? `, as in "match": [${JSON.stringify(named.name)}]` : '';
    questions.push(
      `What identifies a product? There is no unique index or SKU, so every imported row is new. To update products, name a column in "match"${example}.`,
    );
  }
  if (columns.some(([, column]) => column.default === 0)) {
    questions.push(
      'Is 0 right for the numbers that get it when left out? A CHECK constraint may refuse it. See their "default".',
    );
  }
  const codes = columns
    .filter(([column, words]) => words.default === 0 && isCode(schema, table, column))
    .map(([{ name }]) => name);
  if (codes.length > 0) {
    questions.push(
      `Does your application know 0 as a value of ${codes.join(', ')}? No table lists the values. See "default", and "values" to give them names.`,
    );
  }
  const deleted = table.columns.find(({ name }) => deletedWords.has(name));
  if (deleted) {
    const kept = JSON.stringify({ [deleted.name]: isFlag(deleted) ? offValue(deleted) : null });
    questions.push(
      `Does ${deleted.name} mark products that are gone? They are matched and exported too, unless you move it from "columns" to "where": ${kept}.`,
    );
  }
  const unfilled = table.columns.filter((column) => isRequired(column) && kindOf(column) === 'unsupported');
  for (const { name, type } of unfilled) {
    questions.push(
      `What fills ${name}? It is required, and ${type} cannot be imported. Give it a default in the database.`,
    );
  }
  return questions;
}

/** Named as a key is, with no table to refer to: an enumeration that lives in the application. */
function isCode(schema: Schema, table: LiveTable, column: LiveColumn): boolean {
  return wordsOf(column.name).at(-1) === 'id' && !schema.referenceIn(table, column);
}

function scopeQuestions({ words }: MappedTable): string[] {
  return Object.entries(words.where ?? {}).map(
    ([name, value]) =>
      `Is ${JSON.stringify(value)} the right ${name}? Only such rows are read and written. See "where".`,
  );
}

function columnQuestion(
  schema: Schema,
  { role, table }: MappedTable,
  column: LiveColumn,
  words: ColumnWords,
): string | undefined {
  const { name } = column;
  const constant = words.default ?? words.value;
  const word = words.default === undefined ? 'value' : 'default';
  const reference = schema.referenceIn(table, column);

  if (role === 'product' && words.photo && isRequired(column))
    return `Does every product have a photo? ${name} is required. If not, give it a default in the database.`;
  if (words.photo === 'url')
    return `Where are the photos served from? ${name} gets PHOTO_BASE_URL plus the name of each uploaded image.`;
  if (words.make === 'max+1') {
    return schema.engine === 'sqlserver' ? sequenceQuestion(schema, column) : undefined;
  }
  if (role === 'product' && column === keyOf(table)) {
    if (isInForeignKey(table, column))
      return `Who makes the row that ${name} refers to? It must exist, and the input must give its key.`;
    if (hasHiddenDefault(column))
      return `What is the default of ${name}? The input must give the key for now. If it is a sequence, run init with VIEW DEFINITION.`;
  }
  if (constant === undefined) return undefined;
  if (isAuthor(column) && constant === 1)
    return `Who should ${name} name? It gets 1, which is a guess. Change its "${word}".`;
  if (reference)
    return `Does ${name} refer to ${titleOf(reference.target)}? No foreign key says so, so it is a plain value, ${JSON.stringify(constant)} when left out.`;
  if (isFlag(column) && visibleWords.has(wordsOf(name).find((word) => word !== 'is') ?? ''))
    return `Should new rows have ${name} on? It is off unless you change its "${word}".`;
  return undefined;
}

/** It is asked without candidates too, since a login sees only the sequences that it has a right to. */
function sequenceQuestion(schema: Schema, key: LiveColumn): string {
  const candidates = possibleSequences(schema).slice(0, 3).map(titleOf);
  const examples = candidates.length > 0 ? `, such as ${candidates.join(' or ')}` : '';
  const remedy = 'If so, write "make": "sequence" and name it in "from", or the two will clash.';
  return `Does your application draw ${key.name} from a sequence${examples}? ${remedy}`;
}
