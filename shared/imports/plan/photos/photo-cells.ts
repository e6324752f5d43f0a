import { createHash } from 'node:crypto';
import type { Cell } from '../../../database/changes.js';
import { imageTypeOf } from '../../../files/images/image-format.js';
import type { PhotoPart } from '../../../mapping/file-schema.js';
import { isLookup } from '../../../mapping/model.js';
import type { Column } from '../../../mapping/model.js';
import type { PhotoReference } from '../../../mapping/row.js';
import { findPart, partsOf } from '../../../products/stored-photos.js';
import type { StoredRow } from '../../../products/stored-rows.js';
import { Fault } from '../../../values/faults.js';
import { CopiedValue } from '../journal/kept-values.js';
import type { KeptPhoto, PlannedPhoto } from './kept-photo.js';
import type { SharedImages } from './shared-images.js';

/** An uploaded image with all that a table may want of it. */
export interface PreparedImage {
  bytes: Buffer;
  thumbnail: Buffer;
  /** The hash and an extension. */
  hashName: string;
  /** Where it lies in the lasting container, if the mapping stores URLs. */
  url?: string;
}

export class PhotoCells {
  constructor(
    private readonly prepared: ReadonlyMap<string, PreparedImage>,
    private readonly shared: SharedImages,
  ) {}

  fittingCell(part: PhotoPart, photo: PlannedPhoto, column: Column): Cell | Fault | undefined {
    const { valueType } = column;
    const cell = photo.kept ? keptCell(photo.kept, part, column) : this.#cellFor(part, photo);
    if (typeof cell === 'string') return valueType.fit(cell);
    if (cell === undefined || cell instanceof Fault) return cell;
    const { maxLength = Infinity } = valueType;
    const size = cell instanceof CopiedValue ? Number(cell.note.text) : cell.length;
    return size > maxLength ? new Fault('too_long', `has ${size} bytes, and at most ${maxLength} fit`) : cell;
  }

  /** Undefined for a part that a link does not have, and for an image that is damaged. */
  #cellFor(part: PhotoPart, { hash, fileName, link }: PhotoReference): string | Buffer | undefined {
    if (part === 'fileName') return fileName;
    if (link !== undefined) return part === 'url' ? link : undefined;
    const image = this.prepared.get(hash);
    return part === 'mimeType' ? image && imageTypeOf(image.bytes) : image?.[part];
  }

  /** Whether the stored row, with the rows that it leads to, is this photo. */
  isHeldBy(row: StoredRow, photo: PlannedPhoto | undefined): boolean {
    if (!photo) return findPart(row, 'bytes', 'thumbnail', 'url', 'hashName', 'fileName') === undefined;
    if (photo.kept) return photo.kept.rows.includes(row);
    const parts = partsOf(row);
    if (photo.link !== undefined)
      return parts.some(
        ({ part, row: holder, column }) => part === 'url' && holder.valueAt(column) === photo.link,
      );

    const sharing = [...row.lookups.values()].find(({ mapped }) => isLookup(mapped) && mapped.share);
    if (sharing && isLookup(sharing.mapped)) return this.shared.in(sharing.mapped, photo).key === sharing.key;
    // Another release of the image library may make another thumbnail of the same image.
    const telling = parts.some(({ part }) => part === 'bytes')
      ? parts.filter(({ part }) => part === 'bytes' || part === 'fileName')
      : parts;
    return (
      telling.length > 0 &&
      telling.every(({ part, row: holder, column }) => {
        if (part === 'bytes') return holder.digestOf(column)?.startsWith(photo.hash);
        const cell = this.#cellFor(part, photo);
        return Buffer.isBuffer(cell)
          ? holder.digestOf(column) === digestOf(cell)
          : holder.valueAt(column) === cell;
      })
    );
  }
}

function keptCell(
  kept: KeptPhoto,
  part: PhotoPart,
  column: Column,
): string | CopiedValue | Fault | undefined {
  const source = kept.sourceFor(part, column);
  if (!source) return new Fault('required', 'cannot be taken from the stored photo. Send its image');
  if (source.row.textOf(source.column) === null) return undefined;
  const isImage = part === 'bytes' || part === 'thumbnail';
  return isImage ? new CopiedValue(source.row, source.column) : String(source.row.valueAt(source.column));
}

function digestOf(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}
