import { z } from 'zod';
import type { Values } from './field.js';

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

export interface PhotoReference {
  /** The start of the image's SHA-256, in hex. For a link, that of its text. */
  hash: string;
  fileName: string;
  size: number;
  /** A URL that is stored as it is. There is no image then. */
  link?: string;
}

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
  errors?: Remark[];
  warnings?: Remark[];
}
