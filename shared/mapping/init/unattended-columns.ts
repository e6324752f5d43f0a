import type { ColumnWords, Constant } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import {
  guessAuthor,
  isFlag,
  isModifiedTime,
  isPosition,
  isRemark,
  isRowGuid,
  isSlug,
  makeStartTime,
  offValue,
} from './bookkeeping.js';
import { isInForeignKey, isRequired, isUniqueAlone, keyOf, kindOf, writableColumns } from './column-kinds.js';
import { isAutomaticKey, makeKey } from './keys.js';
import type { Schema } from './references.js';

export interface Filling {
  columns: Record<string, ColumnWords>;
  /** What a new row needs, and nothing can make. */
  missing: LiveColumn[];
}

/** Fills what a new row needs besides `given`, for a row that no input describes: a new brand, a link, a photo. */
export function fillUnattended(
  schema: Schema,
  table: LiveTable,
  given: LiveColumn[],
  nameField?: string,
): Filling {
  const filling: Filling = { columns: {}, missing: [] };
  for (const column of writableColumns(table)) {
    const isKey = column === keyOf(table);
    if (given.includes(column) || (isKey && isAutomaticKey(column))) continue;
    const words = isKey ? fillKey(schema, table, column) : fill(table, column, nameField);
    if (words) filling.columns[column.name] = words;
    else if (isKey || isRequired(column)) filling.missing.push(column);
  }
  return filling;
}

function fillKey(schema: Schema, table: LiveTable, key: LiveColumn): ColumnWords | undefined {
  return isInForeignKey(table, key) ? undefined : makeKey(schema, table, key);
}

function fill(table: LiveTable, column: LiveColumn, nameField?: string): ColumnWords | undefined {
  if (column.hasDefault) return undefined;
  if (isModifiedTime(column)) return { make: 'modified' };
  if (isSlug(column) && nameField !== undefined) return { make: 'slug', from: nameField };
  const startTime = makeStartTime(column);
  if (startTime || !isRequired(column)) return startTime;
  if (isRowGuid(table, column)) return { make: 'guid' };
  const value = isUniqueAlone(table, column) ? undefined : harmlessValue(table, column);
  return value === undefined ? undefined : { value };
}

/** Most numbers have none: a tax class that is made with a rate of 0 is worse than a rejected row. */
function harmlessValue(table: LiveTable, column: LiveColumn): Constant | undefined {
  const author = guessAuthor(table, column);
  if (author !== undefined || isInForeignKey(table, column)) return author;
  if (isFlag(column)) return offValue(column);
  if (isPosition(column) || (kindOf(column) === 'integer' && /(_c|C)ount$/.test(column.name))) return 0;
  return isRemark(column) ? '' : undefined;
}
