import type { ShopHeader, ShopRow } from './shop-row.js';

export const shopNames = [
  'shopify',
  'woocommerce',
  'magento',
  'prestashop',
  'medusa',
  'vendure',
  'square',
  'odoo',
  'google',
] as const;

export type ShopName = (typeof shopNames)[number];

/** What sets a variant apart, such as Size and XL. Some shops give no name. */
export interface Option {
  name: string;
  value: string;
}

/** How a row stands to the others. */
export interface Place {
  /** The key of the product that the row is a variant of, or adds to. */
  group?: string;
  /** The keys of the groups whose parent this row is. Of several such rows, the first counts. */
  leads?: string[];
  /** The row is no product. It adds photos or options to its group. */
  adds?: boolean;
  /** What the import should say of such rows. */
  warning?: string;
}

/** The note on a column that fills no field, and is read all the same. */
export const variantNote = 'It describes the variants.';

export interface Variants {
  /** The columns that the two functions read, for the status. */
  columns: RegExp[];
  placeOf(row: ShopRow, above: Place | undefined): Place;
  /** `row` has what it takes from its parent. `groupSize` counts the group's products. */
  optionsOf(row: ShopRow, family: { parent?: ShopRow; groupSize: number }): Option[];
  /** Columns that a variant takes from its parent though no field reads them. */
  shared?: RegExp;
  /** Columns that `optionsOf` reads in the parent's row. */
  parentOnly?: RegExp;
  /** Columns that are each variant's own, where the parent's row is a variant too. */
  own?: RegExp;
  /** The column whose photos, from all rows of a group, belong to each of its products. */
  gallery?: { photos: RegExp; position?: RegExp };
  /** The shop names each variant itself. Such a name is kept if no other row has it. */
  haveNames?: boolean;
}

/** One shop's dialect. Its patterns are matched against whole headers in lower case, with no spaces or signs. */
export interface Shop {
  name: ShopName;
  recognises(header: ShopHeader): boolean;
  /** For each field, its columns by preference. All those of the photos are read, in this order. */
  columns: Record<string, RegExp[]>;
  /** Columns that are named like a field, and are something else. */
  ignores?(header: ShopHeader): RegExp | undefined;
  /** Kinds of column that could be the price, by preference. Between filled ones of a kind, the user chooses. */
  prices?: RegExp[];
  /** A column that only stands in for a product number. Where it does not fit, the product has none. */
  spareNumber?: RegExp;
  variants?: Variants;
  /** Puts a field's cell into our spelling. */
  respell?: Record<string, (cell: string) => string>;
  /** Its text has `&amp;` for `&`. */
  escapesHtml?: boolean;
}
