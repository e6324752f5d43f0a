import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Id } from '../values/value-type.js';
import type { Values } from './field.js';
import { maxPhotosPerProduct } from './known-fields.js';

export const remarkSchema = z
  .object({
    field: z.string().nullable().describe('Null when it concerns the row as a whole.'),
    code: z.string(),
    message: z.string(),
  })
  .meta({ id: 'Remark' });

/** An error or a warning about one row. */
export type Remark = z.infer<typeof remarkSchema>;

/** 160 bits, which with an extension still fit a 50-character file name. */
export const photoHashLength = 40;

export function photoHashOf(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, photoHashLength);
}

export interface PhotoReference {
  /** The start of the image's SHA-256, in hex. Where there is no image, that of the row's text. */
  hash: string;
  fileName: string;
  size: number;
  /** A URL that is stored as it is. There is no image then. */
  link?: string;
  /** In an upsert, a name that no uploaded image has. If it is required, the product must have such a photo. */
  sought?: { name: string; isRequired?: boolean };
  /** Where the worker fetches the image. It then fills in the hash and the size, or else the fault. */
  url?: string;
  fault?: string;
}

/** Whether the upload's blobs have its bytes, once the URLs are fetched. */
export function hasImage({ link, sought, fault }: PhotoReference): boolean {
  return link === undefined && !sought && fault === undefined;
}

export const tooManyPhotos: Remark = {
  field: 'photos',
  code: 'too_many',
  message: `A product may have ${maxPhotosPerProduct} photos.`,
};

/** One row of an upload, read and checked. Chunks store this shape, so it is part of a stored format. */
export interface Row {
  row: number;
  line?: number;
  ref?: string;
  values: Values;
  photos?: PhotoReference[];
  version?: string;
  /** The earlier row that describes this row's product. This one only adds items to its lists. */
  follows?: number;
  /** An earlier row describes one of this row's lookups with these values. They win if the lookup's row is new. */
  rivals?: Values;
  /** Where releases up to 0.4.0 read the values that find a product differently: what they read, or null for nothing. */
  formerly?: Values;
  /** The ID that the row came with from an export, though it finds its product by other values. */
  statedId?: Id;
  /** The places of its empty cells among the import's columns, where they keep a stored value. */
  emptyColumns?: number[];
  errors?: Remark[];
  warnings?: Remark[];
}
