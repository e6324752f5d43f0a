import { createHash } from 'node:crypto';
import { photoHashLength } from '../../mapping/row.js';
import { quote } from '../../problem.js';
import { maxPhotosPerProduct } from '../../mapping/known-fields.js';
import type { PhotoReference } from '../../mapping/row.js';
import type { ImageLibrary } from '../images/image-library.js';
import { baseName, isUrl, splitPhotoNames, withoutQuery } from '../images/photo-names.js';
import { limits, megabyte } from '../limits.js';
import { isBlank, isRecord } from '../source.js';
import type { Cell } from '../source.js';
import type { ImageFile } from '../upload.js';
import { Fault } from '../../values/faults.js';
import { textFault } from '../cells/read-value.js';
import type { RowBuilder } from './row-builder.js';

interface Entry {
  name: string;
  base64?: string;
  file?: ImageFile;
}

/** `attached` are the images that belong to the row without being named: those of a form. */
export async function readPhotos(
  cell: Cell,
  attached: ImageFile[],
  library: ImageLibrary,
  builder: RowBuilder,
): Promise<void> {
  const entries = [...entriesOf(cell, builder), ...attached.map((file) => ({ name: file.name, file }))];
  const photos = new Map<string, PhotoReference>();
  for (const entry of entries) {
    const image = await resolve(entry, library, builder);
    if (image instanceof Fault) builder.fault('photos', entry.name, image);
    else if (image && !photos.has(image.hash))
      photos.set(image.hash, {
        hash: image.hash,
        size: image.size,
        link: image.link,
        fileName: storedName(image.path ?? entry.name, builder),
      });
    if (photos.size > maxPhotosPerProduct) {
      const message = `A product may have ${maxPhotosPerProduct} photos.`;
      return builder.reject({ field: 'photos', code: 'too_many', message });
    }
  }

  if ([...photos.values()].reduce((sum, photo) => sum + photo.size, 0) > limits.imageBytesPerProduct) {
    const message = `A product's photos may hold ${limits.imageBytesPerProduct / megabyte} MB together.`;
    builder.reject({ field: 'photos', code: 'image_too_large', message });
  }
  if (photos.size > 1 && !builder.reading.model.photos?.list) {
    const message = `Only the first of the ${photos.size} photos was stored, since a product has room for one.`;
    builder.warn(
      { field: 'photos', code: 'not_stored', message },
      'A product has room for one photo. Further ones were left out.',
    );
    return void (builder.row.photos = [...photos.values()].slice(0, 1));
  }
  // Names that all went unresolved must not read as "remove every photo".
  const asksForNone = cell === null || (Array.isArray(cell) && cell.length === 0);
  if (photos.size > 0 || asksForNone) builder.row.photos = [...photos.values()];
}

function entriesOf(cell: Cell, builder: RowBuilder): Entry[] {
  if (cell === null || isBlank(cell)) return [];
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
    const message = 'An entry of photos must be a file name, or {"fileName": "…", "data": "BASE64"}.';
    builder.reject({ field: 'photos', code: 'invalid', message });
    return [];
  });
}

async function resolve(
  { name, base64, file }: Entry,
  library: ImageLibrary,
  builder: RowBuilder,
): Promise<(Pick<PhotoReference, 'hash' | 'size' | 'link'> & { path?: string }) | Fault | undefined> {
  const fault = textFault(name);
  if (fault) return fault;
  if (file) return library.use([file]);
  if (base64 !== undefined) {
    const encoded = base64.replace(/^data:[^,]*,/, '');
    // Node's decoder skips what is not base64, which would hide the real fault.
    if (/[^\w+/=\s-]/.test(encoded)) return new Fault('invalid', 'has data that is not base64');
    return library.add(Buffer.from(encoded, 'base64'));
  }

  const match = await library.index.find(name);
  if (match) {
    const image = await library.use(match.files);
    return image instanceof Fault ? image : { ...image, path: match.path };
  }
  // A table may hold paths within its own site, which an upload with no images can only mean.
  const isLink = isUrl(name) || library.files.length === 0;
  if (isLink && builder.reading.model.photos?.parts.has('url'))
    return {
      hash: createHash('sha256').update(name).digest('hex').slice(0, photoHashLength),
      size: 0,
      link: name,
    };
  if (isUrl(name)) {
    builder.reading.warn(
      'Photos given as URLs were left out: the service fetches nothing. Upload the images themselves.',
    );
  } else if (library.files.length === 0) {
    builder.reading.warn('Rows name photos, but the upload has no images. The names were ignored.');
  } else {
    const namesake = library.index.namesakeOf(name);
    const hint = namesake === undefined ? '' : `: ${quote(namesake)} is in another folder`;
    return new Fault(
      'photo_not_found',
      `matches no image in this upload${hint}. Add the image, or correct the name`,
    );
  }
  return undefined;
}

/** A camera's or a shop's long name is no reason to refuse a product. */
function storedName(name: string, builder: RowBuilder): string {
  const full = baseName(withoutQuery(name));
  const maxFileNameLength = builder.reading.model.photos?.maxNameLength ?? Infinity;
  if (full.length <= maxFileNameLength) return full;
  const extension = /\.\w{1,5}$/.exec(full)?.[0] ?? '';
  const stem = full.slice(0, maxFileNameLength - extension.length - 1).replace(/[\ud800-\udbff]$/, '');
  const short = `${stem}…${extension}`;
  builder.warn(
    { field: 'photos', code: 'renamed', message: `The photo ${quote(full)} is stored as ${quote(short)}.` },
    `Some photos have names of more than ${maxFileNameLength} characters, and are stored under shorter ones.`,
  );
  return short;
}
