import type { ChildWords, ColumnWords, LookupWords } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { isFlag, isPosition } from './bookkeeping.js';
import { headOf, otherReferences } from './child-site.js';
import type { ChildSite } from './child-site.js';
import {
  holdsText,
  isInForeignKey,
  isNumeric,
  isUniqueAlone,
  keyOf,
  kindOf,
  writableColumns,
} from './column-kinds.js';
import { holdsImage, isPhotoTable, ownPhotoParts, photoTableParts } from './photo-columns.js';
import type { PhotoParts } from './photo-columns.js';
import type { Schema } from './references.js';
import { fillUnattended } from './unattended-columns.js';
import { primaryWords } from './vocabulary.js';

type Columns = Record<string, ColumnWords>;

/** A table that holds a product's photos, or links it to a table that does. */
export function photoChild(site: ChildSite): ChildWords | undefined {
  const { schema, table, via } = site;
  const link = otherReferences(site).find(({ target }) => isPhotoTable(target));
  const lookup = link && photoLookup(schema, link.target, table);
  const parts = isPhotoTable(table) ? photoTableParts(table) : new Map<LiveColumn, never>();

  if (link && lookup) {
    const isPair =
      table.primaryKey.length === 2 &&
      [via, link.column].every(({ name }) => table.primaryKey.includes(name));
    const rest = fillPhotoRow(schema, table, new Map(), [via, link.column], listColumns(table));
    const linked = { lookup: { ...lookup, ...(isPair && { share: true }) } };
    return rest && { ...headOf(site), each: 'photos', columns: { [link.column.name]: linked, ...rest } };
  }
  const columns = holdsImage(parts)
    ? fillPhotoRow(schema, table, parts, [via], listColumns(table))
    : undefined;
  return columns && { ...headOf(site), each: 'photos', columns };
}

function photoLookup(schema: Schema, table: LiveTable, link: LiveTable): LookupWords | undefined {
  const hasOwnBytes = [...photoTableParts(table).values()].includes('bytes');
  const bytes = hasOwnBytes ? undefined : bytesChild(schema, table, link);
  const parts = photoTableParts(table, { bytesAreElsewhere: bytes !== undefined });
  const columns = bytes || holdsImage(parts) ? fillPhotoRow(schema, table, parts, []) : undefined;
  return columns && { table: schema.nameOf(table), columns, ...(bytes && { children: [bytes] }) };
}

/** Some schemas keep the bytes apart, so that listing photos does not read them. */
function bytesChild(schema: Schema, photos: LiveTable, link: LiveTable): ChildWords | undefined {
  for (const table of schema.referrersOf(photos)) {
    const [reference, ...others] = schema.referencesOf(table);
    const parts = isPhotoTable(table) ? photoTableParts(table) : ownPhotoParts(table);
    if (table === link || !reference || others.length > 0 || ![...parts.values()].includes('bytes')) continue;
    const columns = fillPhotoRow(schema, table, parts, [reference.column]);
    if (columns) return { table: schema.nameOf(table), via: reference.column.name, columns };
  }
  return undefined;
}

/** The columns that say where a photo stands among the product's. */
function listColumns(table: LiveTable): Columns {
  const columns: Columns = {};
  for (const column of writableColumns(table)) {
    if (column === keyOf(table) || isInForeignKey(table, column)) continue;
    const mayBeFlag = isFlag(column) || kindOf(column) === 'integer';
    if (isPosition(column)) columns[column.name] = { make: 'position' };
    else if (mayBeFlag && primaryWords.appearIn(column.name)) columns[column.name] = { make: 'isFirst' };
  }
  return columns;
}

/** A photo brings no fields, so a required caption or width gets a blank. Anything else rules the table out. */
function fillPhotoRow(
  schema: Schema,
  table: LiveTable,
  parts: PhotoParts,
  linked: LiveColumn[],
  made: Columns = {},
): Columns | undefined {
  const given = [
    ...linked,
    ...parts.keys(),
    ...table.columns.filter(({ name }) => Object.hasOwn(made, name)),
  ];
  const { columns, missing } = fillUnattended(schema, table, given);
  for (const column of missing) {
    const isKey =
      isInForeignKey(table, column) || isUniqueAlone(table, column) || table.primaryKey.includes(column.name);
    if (isKey || !(holdsText(column) || isNumeric(column))) return undefined;
    columns[column.name] = { value: holdsText(column) ? '' : 0 };
  }
  const photoColumns = [...parts].map(([column, photo]): [string, ColumnWords] => [column.name, { photo }]);
  return { ...Object.fromEntries(photoColumns), ...made, ...columns };
}
