import type { ColumnWords } from '../file-schema.js';
import { titleOf } from '../live-table.js';
import type { LiveColumn } from '../live-table.js';
import type { MappedTable } from '../mapped-tables.js';
import { isAuthor, isFlag } from './bookkeeping.js';
import { isInForeignKey, isRequired, keyOf, kindOf } from './column-kinds.js';
import { hasHiddenDefault } from './keys.js';
import type { Schema } from './references.js';
import { visibleWords } from './vocabulary.js';

/** What the schema cannot tell, and its owner should settle before the first import. */
export function listQuestions(schema: Schema, mapped: MappedTable[]): string[] {
  const lines = mapped.flatMap((part) => {
    const questions = [
      ...tableQuestions(part),
      ...part.columns.flatMap(([column, words]) => columnQuestion(schema, part, column, words) ?? []),
    ];
    return questions.map((question) => `${titleOf(part.table)}: ${question}`);
  });
  return [...new Set(lines)];
}

function tableQuestions({ role, words, table, columns }: MappedTable): string[] {
  const questions: string[] = [];
  if (role === 'product' && !words.match) {
    questions.push(
      'What identifies a product? There is no unique index or SKU, so every imported row is new. To update products, name a column in "match".',
    );
  }
  if (role === 'product' && columns.some(([, column]) => column.default === 0)) {
    questions.push(
      'Is 0 right for the numbers that get it when left out? A CHECK constraint may refuse it. See their "default".',
    );
  }
  for (const [name, value] of Object.entries(words.where ?? {})) {
    questions.push(
      `Is ${JSON.stringify(value)} the right ${name}? Only such rows are read and written. See "where".`,
    );
  }
  const unfilled = table.columns.filter((column) => isRequired(column) && kindOf(column) === 'unsupported');
  for (const { name, type } of role === 'product' ? unfilled : []) {
    questions.push(
      `What fills ${name}? It is required, and ${type} cannot be imported. Give it a default in the database.`,
    );
  }
  return questions;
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
    const hasSequences = schema.engine === 'sqlserver';
    const remedy = `If so, write "make": "sequence" and name it in "from", or the two will clash.`;
    return hasSequences ? `Does your application draw ${name} from a sequence? ${remedy}` : undefined;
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
  if (isFlag(column) && visibleWords.has(name.replace(/^is/i, '')))
    return `Should new rows have ${name} on? It is off unless you change its "${word}".`;
  return undefined;
}
