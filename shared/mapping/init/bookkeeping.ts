import type { ColumnWords, Constant } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { holdsText, isInForeignKey, isNumeric, isRequired, isUniqueAlone, kindOf } from './column-kinds.js';
import * as vocabulary from './vocabulary.js';
import { wordsOf } from './words.js';
import type { Terms } from './words.js';

const serviceName = 'catalog-ingest';

/** SQLite has no type for times, so there a text column may hold one. */
function isTimeOf(event: Terms, column: LiveColumn): boolean {
  if (!event.appearIn(column.name)) return false;
  if (kindOf(column) === 'date') return true;
  const isUntyped = column.codePage === undefined && ['text', ''].includes(column.type);
  return isUntyped && vocabulary.timeWords.has(wordsOf(column.name).at(-1) ?? '');
}

export function isModifiedTime(column: LiveColumn): boolean {
  // `price_updated_at` is about the price, and not about the row.
  const isFiller = (word: string): boolean =>
    /^(last|row|record|de)$/.test(word) || vocabulary.timeWords.has(word);
  const topics = wordsOf(column.name).filter((word) => !isFiller(word));
  return topics.length === 1 && isTimeOf(vocabulary.modifiedWords, column);
}

/** A time that is the moment of the insert, unless someone knows better. */
export function makeStartTime(column: LiveColumn): ColumnWords | undefined {
  const events = [
    vocabulary.createdWords,
    ...(isRequired(column) ? [vocabulary.startWords, vocabulary.modifiedWords] : []),
  ];
  if (column.hasDefault || !events.some((event) => isTimeOf(event, column))) return undefined;
  return { make: column.type === 'date' ? 'today' : 'now' };
}

/** Says who wrote the row, as `LastEditedBy` does. */
export function isAuthor(column: LiveColumn): boolean {
  const { actorWords, createdWords, modifiedWords } = vocabulary;
  const isAboutWriting = createdWords.appearIn(column.name) || modifiedWords.appearIn(column.name);
  return (
    (isAboutWriting && actorWords.appearIn(column.name)) ||
    /^(creator|modifier|updater)(_?id)?$/i.test(column.name)
  );
}

export function guessAuthor(table: LiveTable, column: LiveColumn): Constant | undefined {
  if (!isAuthor(column)) return undefined;
  if (kindOf(column) === 'integer') return 1;
  return holdsText(column, serviceName.length) && !isInForeignKey(table, column) ? serviceName : undefined;
}

/** Identifies the row for replication and the like. Any other GUID may refer to something. */
export function isRowGuid(table: LiveTable, column: LiveColumn): boolean {
  const isGuid =
    kindOf(column) === 'guid' || (holdsText(column, 36) && vocabulary.guidWords.appearIn(column.name));
  const isOwn = vocabulary.guidWords.appearIn(column.name) || isUniqueAlone(table, column);
  return isGuid && isOwn && !isInForeignKey(table, column);
}

export function isSlug(column: LiveColumn): boolean {
  return (
    holdsText(column) &&
    vocabulary.slugWords.has(
      wordsOf(column.name)
        .join('')
        .replace(/^\w+slug$/, 'slug'),
    )
  );
}

export function isPosition(column: LiveColumn): boolean {
  const isAboutOrders = /quantity|qty|level|point|id$/i.test(column.name);
  return isNumeric(column) && vocabulary.positionWords.appearIn(column.name) && !isAboutOrders;
}

export function isFlag(column: LiveColumn): boolean {
  return (
    kindOf(column) === 'flag' ||
    (kindOf(column) === 'integer' && /^(is|has)$/.test(wordsOf(column.name)[0] ?? ''))
  );
}

/** What a flag holds when it is off. */
export function offValue(column: LiveColumn): Constant {
  return /^(bit|bool)/.test(column.type) ? false : 0;
}

export function isRemark(column: LiveColumn): boolean {
  return holdsText(column) && vocabulary.remarkWords.appearIn(column.name);
}
