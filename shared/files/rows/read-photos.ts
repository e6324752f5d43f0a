import { maxPhotosPerProduct } from '../../mapping/known-fields.js';
import { tooManyPhotos } from '../../mapping/row.js';
import type { PhotoReference } from '../../mapping/row.js';
import { Fault } from '../../values/faults.js';
import { cellText } from '../cell-text.js';
import type { ImageLibrary } from '../images/image-library.js';
import { isUrl, splitPhotoNames } from '../images/photo-names.js';
import { limits, megabyte } from '../limits.js';
import { BrokenCell, isBlank, isRecord } from '../source.js';
import type { Cell } from '../source.js';
import type { ImageFile } from '../upload.js';
import { resolvePhoto, withStoredName } from './resolve-photo.js';
import type { Entry } from './resolve-photo.js';
import type { RowBuilder } from './row-builder.js';

/** Far above what a product may have, since an export also names the photos that other programs stored. */
const maxNames = 500;

/** `attached` are the images that belong to the row without being named: those of a form, or a workbook's pictures. */
export async function readPhotos(
  cell: Cell,
  attached: ImageFile[],
  library: ImageLibrary,
  builder: RowBuilder,
): Promise<void> {
  const entries = [...entriesOf(cell, builder), ...attached.map((file) => ({ name: file.name, file }))];
  const photos = await resolveAll(entries, library, builder);
  if (photos.length > maxNames) return builder.reject(tooManyPhotos);

  if (photos.reduce((sum, photo) => sum + photo.size, 0) > limits.imageBytesPerProduct) {
    const message = `A product's photos may hold ${limits.imageBytesPerProduct / megabyte} MB together.`;
    builder.reject({ field: 'photos', code: 'image_too_large', message });
  }
  if (photos.length > 1 && !builder.reading.model.photos?.list) {
    const message = `Only the first of the ${photos.length} photos was stored, since a product has room for one.`;
    builder.warn(
      { field: 'photos', code: 'not_stored', message },
      'A product has room for one photo. Further ones were left out.',
    );
    return void (builder.row.photos = photos.slice(0, 1));
  }
  // Names that all went unresolved must not read as "remove every photo".
  const asksForNone = cell === null || (Array.isArray(cell) && cell.length === 0);
  if (photos.length > 0 || asksForNone) builder.row.photos = photos;
}

/** Names of stored photos may repeat, and are counted by the worker, which knows the product. */
async function resolveAll(
  entries: Entry[],
  library: ImageLibrary,
  builder: RowBuilder,
): Promise<PhotoReference[]> {
  const photos: PhotoReference[] = [];
  const hashes = new Set<string>();
  for (const entry of entries) {
    const photo = await resolvePhoto(entry, library, builder);
    if (photo instanceof Fault) builder.fault('photos', entry.name, photo);
    else if (photo?.sought) photos.push(photo);
    else if (photo && !hashes.has(photo.hash)) {
      if (hashes.size === maxPhotosPerProduct) {
        if (isUrl(entry.name)) warnOfExcess(builder);
        else builder.reject(tooManyPhotos);
        break;
      }
      hashes.add(photo.hash);
      photos.push(withStoredName(photo, builder));
    }
  }
  return withoutIdleUrls(photos, builder);
}

/** A shop's export lists all that the shop has, and its sender cannot well pick from them. */
function warnOfExcess(builder: RowBuilder): void {
  builder.warn(
    { ...tooManyPhotos, message: `${tooManyPhotos.message} Those after them were left out.` },
    `Some rows have more than ${maxPhotosPerProduct} photo URLs. The first ${maxPhotosPerProduct} count.`,
  );
}

/** A URL that is not fetched only serves to keep a stored photo while the rest of the list changes. */
function withoutIdleUrls(photos: PhotoReference[], { reading }: RowBuilder): PhotoReference[] {
  const others = photos.filter(({ sought }) => !sought || !isUrl(sought.name));
  return others.length > 0 && reading.model.photos?.list ? photos : others;
}

function entriesOf(cell: Cell, builder: RowBuilder): Entry[] {
  if (cell === null || isBlank(cell)) return [];
  const broken = [cell].flat().find((each) => each instanceof BrokenCell);
  if (broken) {
    builder.fault('photos', broken.shown, new Fault('invalid', broken.reason));
    return [];
  }
  if (typeof cell === 'string' && !cell.startsWith('data:'))
    return splitPhotoNames(cell).map((name) => ({ name }));
  return (Array.isArray(cell) ? cell : [cell]).flatMap((entry): Entry[] => {
    if (typeof entry === 'string' && entry.startsWith('data:')) return [{ name: 'photo', base64: entry }];
    if (typeof entry === 'string') return isBlank(entry) ? [] : [{ name: entry.trim() }];
    // As a product is read back.
    if (isRecord(entry) && typeof entry.link === 'string') return [{ name: entry.link }];
    if (isRecord(entry) && typeof entry.fileName === 'string' && !isBlank(entry.fileName)) {
      const { fileName, data } = entry;
      if (data === undefined || typeof data === 'string') return [{ name: fileName, base64: data }];
    }
    if (isRecord(entry) && entry.fileName === null && !isBlank(entry.photoId))
      return [{ name: `photo-${cellText(entry.photoId)}` }];
    const message = 'An entry of photos must be a file name, or {"fileName": "…", "data": "BASE64"}.';
    builder.reject({ field: 'photos', code: 'invalid', message });
    return [];
  });
}
