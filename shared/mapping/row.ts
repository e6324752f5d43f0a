import { z } from 'zod';
import type { ProductValues } from './fields.js';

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
  /** The start of the image's SHA-256, in hex. */
  hash: string;
  fileName: string;
  size: number;
}

export interface Stock {
  location: string;
  quantity: number;
  shelf: string;
  bin: number;
}

export type StockInput = Pick<Stock, 'location'> & Partial<Stock>;

/** One row of an upload, read and checked. Chunks store this shape, so it is part of a stored format. */
export interface Row {
  row: number;
  line?: number;
  ref?: string;
  values: ProductValues;
  photos?: PhotoReference[];
  /** `null` removes the product's stock at every location. */
  inventory?: StockInput[] | null;
  version?: string;
  /** The earlier row that describes this row's product. This one only adds stock to it. */
  follows?: number;
  /** An earlier row put this row's subcategory under another category, and wins if the subcategory is new. */
  rivalCategory?: string;
  errors?: Remark[];
  warnings?: Remark[];
}
