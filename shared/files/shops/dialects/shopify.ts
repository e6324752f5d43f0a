import type { Shop } from '../shop.js';

const handle = /handle|urlhandle/;
const optionNames = /option\dname/;
const optionValues = /option\dvalue/;
const image = /imagesrc|productimageurl/;

/** Rows with one handle are one product. The first has its title, and each has a variant, an image, or both. */
export const shopify: Shop = {
  name: 'shopify',
  recognises: (header) =>
    header.has(handle, /option1value|variantsku|variantprice/) || header.has(/urlhandle/, /title/),
  columns: {
    name: [/title/],
    photos: [/variantimage|variantimageurl/, image],
  },
  variants: {
    columns: [handle, optionNames, optionValues, /imageposition/],
    placeOf(row, above) {
      const group = row.text(handle) || undefined;
      const hasTitle = row.hasAny(/title/);
      const isVariant = row.hasAny(/option\dvalue|(variant)?(sku|price)/);
      if (!isVariant && row.hasAny(image) && (!hasTitle || above?.group === group))
        return { group, adds: true };
      return { group, leads: group && hasTitle ? [group] : [] };
    },
    optionsOf(row, { groupSize }) {
      const options = row.options(optionNames, optionValues).filter(({ value }) => value !== 'Default Title');
      // A product with no options has the one option "Title". Older shops filled it with any word.
      return options.filter(({ name }) => name !== 'Title' || groupSize > 1);
    },
    shared: optionNames,
    own: /variant.*|option\dvalue|.*price.*|cost.*|barcode|weight.*|inventory.*/,
    gallery: { photos: image, position: /imageposition/ },
  },
};
