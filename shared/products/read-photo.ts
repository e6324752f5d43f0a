import type { RowReader } from '../database/reading.js';
import { imageTypeOf } from '../files/images/image-format.js';
import { makeThumbnail } from '../files/images/thumbnail.js';
import type { Model } from '../mapping/model.js';
import type { Blobs } from '../storage/blobs.js';
import { blobOfLink } from './photo-links.js';
import { parseKey } from '../mapping/id-match.js';
import { findPart } from './stored-photos.js';
import type { StoredPart } from './stored-photos.js';
import { readProducts } from './stored-product.js';
import { RowTreeReader, runSteps } from './stored-rows.js';
import type { StoredRow } from './stored-rows.js';

export type PhotoSize = 'original' | 'thumbnail';

export interface PhotoFile {
  bytes: Buffer;
  fileName: string | null;
}

async function findPhotoRow(
  reader: RowReader,
  model: Model,
  photoId: string,
): Promise<StoredRow | undefined> {
  const { keyedBy, list } = model.photos ?? {};
  if (keyedBy?.key[0]) {
    const key = parseKey(keyedBy.key[0], photoId);
    let row: StoredRow | undefined;
    await runSteps(
      reader,
      new RowTreeReader().byKey(keyedBy, key === undefined ? [] : [key], (rows) => ([row] = rows)),
    );
    return row;
  }
  const key = parseKey(model.productKey, list ? photoId.replace(/~\d+$/, '') : photoId);
  const [product] = await readProducts(reader, model, key === undefined ? [] : [key]);
  return product?.photos.find((photo) => String(photo.photoId) === photoId)?.row;
}

function readColumn(reader: RowReader, { row, column }: StoredPart): Promise<Buffer | undefined> {
  const { table, where, key, columns } = row.mapped;
  // A row with no key is told from its siblings by all else that it holds.
  const plain = columns.filter((each) => each.valueType.kind !== 'binary' && row.textOf(each) !== null);
  const by = key.length > 0 ? key : plain;
  const wanted = by.map((each) => (each.valueType.kind === 'guid' ? row.keyIn(each) : row.valueAt(each)));
  return reader.readBytes({ table, where, by, wanted: [wanted], isUnique: key.length > 0 }, column);
}

/** Where only one size is stored, that serves for both. */
export async function readPhoto(
  reader: RowReader,
  lasting: Blobs,
  model: Model,
  photoId: string,
  size: PhotoSize,
): Promise<PhotoFile | undefined> {
  const row = await findPhotoRow(reader, model, photoId);
  const isSmall = size === 'thumbnail';
  const image =
    row &&
    (isSmall ? findPart(row, 'thumbnail', 'bytes', 'url') : findPart(row, 'bytes', 'url', 'thumbnail'));
  if (!row || !image) return undefined;

  const blob = image.part === 'url' ? blobOfLink(image.row.textOf(image.column) ?? '') : undefined;
  const stored =
    image.part === 'url' ? blob && (await lasting.get(blob))?.bytes : await readColumn(reader, image);
  if (!stored) return undefined;
  const bytes = isSmall && image.part !== 'thumbnail' ? await thumbnailOf(stored) : stored;
  const name = isSmall ? findPart(row, 'hashName', 'fileName') : findPart(row, 'fileName', 'hashName');
  return { bytes, fileName: name ? name.row.textOf(name.column) : null };
}

/** Others write to these tables too, and what is no image that we accept must not reach the decoder. */
async function thumbnailOf(bytes: Buffer): Promise<Buffer> {
  return (imageTypeOf(bytes) && (await makeThumbnail(bytes))?.bytes) || bytes;
}
