import type { PhotoPart } from '../file-schema.js';
import type { LiveColumn, LiveTable } from '../live-table.js';
import { isRowGuid } from './bookkeeping.js';
import {
  holdsText,
  isInForeignKey,
  isRequired,
  isUniqueAlone,
  keyOf,
  kindOf,
  writableColumns,
} from './column-kinds.js';
import {
  aboutPhotoWords,
  fileWords,
  galleryWords,
  linkWords,
  mimeWords,
  nameWords,
  photoWords,
  thumbnailWords,
} from './vocabulary.js';
import { plain, singular, wordsOf } from './words.js';

export type PhotoParts = Map<LiveColumn, PhotoPart>;

/** A column that is shorter than this holds a code, and no link. */
const shortestLink = 30;

/** `productimage` and `imageurl` do, and `photographer` does not. */
function mentionsPhoto(name: string): boolean {
  const words = wordsOf(name).map((word) =>
    singular(plain(word).replace(/(ur[il]|path|file|filename|data|\d+)$/, '')),
  );
  const endings = photoWords.all.filter((term) => term.length > 3);
  return words.some((word) => photoWords.has(word) || endings.some((term) => word.endsWith(term)));
}

export function isPhotoTable(table: LiveTable): boolean {
  return mentionsPhoto(table.name) || galleryWords.appearIn(table.name);
}

export function holdsImage(parts: PhotoParts): boolean {
  return [...parts.values()].some((part) => part === 'bytes' || part === 'thumbnail' || part === 'url');
}

/** In a table that is about something else, a column must say that it is about a photo. */
export function ownPhotoParts(table: LiveTable): PhotoParts {
  const columns = candidates(table).filter(({ name }) => mentionsPhoto(name));
  const parts = partsAmong(table, columns, false);
  return holdsImage(parts) ? parts : new Map<LiveColumn, PhotoPart>();
}

export function photoTableParts(table: LiveTable, { bytesAreElsewhere = false } = {}): PhotoParts {
  return partsAmong(table, candidates(table), bytesAreElsewhere);
}

function candidates(table: LiveTable): LiveColumn[] {
  return writableColumns(table).filter(
    (column) => column !== keyOf(table) && !isInForeignKey(table, column) && !isRowGuid(table, column),
  );
}

function partsAmong(table: LiveTable, columns: LiveColumn[], bytesAreElsewhere: boolean): PhotoParts {
  const parts: PhotoParts = new Map();
  const isSmall = ({ name }: LiveColumn): boolean => thumbnailWords.appearIn(name);
  const contents = columns.filter(({ name }) => !aboutPhotoWords.appearIn(name));

  const binaries = contents.filter((column) => kindOf(column) === 'binary');
  const bytes = binaries.find((column) => !isSmall(column));
  const thumbnail = binaries.find(isSmall);
  if (bytes) parts.set(bytes, 'bytes');
  if (thumbnail) parts.set(thumbnail, 'thumbnail');
  const hasBytes = bytesAreElsewhere || parts.size > 0;

  const texts = contents
    .filter((column) => holdsText(column, shortestLink))
    .sort((a, b) => Number(isSmall(a)) - Number(isSmall(b)));
  const links = texts.filter(({ name }) => linkWords.appearWithin(name) || /ur[li]$/i.test(name));
  const files = texts.filter(({ name }) => fileWords.appearWithin(name) || nameWords.has(name));
  const bare = texts.filter(({ name }) => mentionsPhoto(name));
  const url = hasBytes ? links.find(isRequired) : [...links, ...bare, ...files][0];
  for (const column of files) parts.set(column, isUniqueAlone(table, column) ? 'hashName' : 'fileName');
  if (url) parts.set(url, 'url');

  const mimeType = columns.find((column) => holdsText(column) && mimeWords.appearIn(column.name));
  return mimeType ? parts.set(mimeType, 'mimeType') : parts;
}
