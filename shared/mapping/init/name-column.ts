import type { LiveColumn, LiveTable } from '../live-table.js';
import { isAuthor, isRemark, isRowGuid, isSlug } from './bookkeeping.js';
import {
  holdsText,
  isInForeignKey,
  isRequired,
  isUniqueAlone,
  keyOf,
  writableColumns,
} from './column-kinds.js';
import { nounsOf, stemsOf } from './nouns.js';
import type { Schema } from './references.js';
import { labelWords, linkWords, nameWords, partialNameWords, photoWords, timeWords } from './vocabulary.js';
import { plain } from './words.js';

/** SQL Server cannot compare its old `text` and `ntext`. */
export function isComparable(schema: Schema, column: LiveColumn): boolean {
  return schema.engine === 'sqlite' || !/^(n?text|image|xml)$/.test(column.type);
}

/** The text by which people know a row, other than its key. */
export function nameColumnOf(schema: Schema, table: LiveTable): LiveColumn | undefined {
  const texts = writableColumns(table).filter(
    (column) =>
      holdsText(column) &&
      isComparable(schema, column) &&
      column !== keyOf(table) &&
      !isInForeignKey(table, column) &&
      !isAuthor(column) &&
      !isRowGuid(table, column),
  );
  const wholeNames = texts.filter(({ name }) => !partialNameWords.appearIn(name));
  const others = wholeNames.filter(
    ({ name }) => ![linkWords, photoWords, timeWords].some((terms) => terms.appearIn(name)),
  );
  const required = others.filter(isRequired);
  const isOnlyText = (column: LiveColumn): boolean => texts.length === 1 && others.includes(column);

  const signs: ((column: LiveColumn) => boolean)[] = [
    ...nameWords.all.map((word) => (column: LiveColumn) => stemsOf(table, column).includes(word)),
    (column) => nounsOf(table).includes(plain(column.name)),
    (column) => wholeNames.includes(column) && nameWords.appearIn(column.name),
    (column) => others.includes(column) && isUniqueAlone(table, column) && !isSlug(column),
    (column) => stemsOf(table, column).some((stem) => labelWords.has(stem)),
    (column) => isOnlyText(column) && (isRequired(column) || !isRemark(column) || table.columns.length === 2),
    // Where the names say nothing, the one text that a small table insists on is what its rows are called.
    (column) => required.length === 1 && required[0] === column && texts.length <= 3,
  ];
  for (const sign of signs) {
    const found = texts.find(sign);
    if (found) return found;
  }
  return undefined;
}
