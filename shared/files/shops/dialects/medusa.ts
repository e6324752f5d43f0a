import type { Shop } from '../shop.js';

const optionNames = /(variant)?option\d+name/;
const optionValues = /(variant)?option\d+value/;

/** Each row is a variant, and repeats its product. There is a price column for each currency, which is preferred, and each region. */
export const medusa: Shop = {
  name: 'medusa',
  recognises: (header) => header.has(/producthandle/, /producttitle|varianttitle/),
  columns: {
    name: [/producttitle/],
    quantity: [/variantinventoryquantity/],
    photos: [/productthumbnail/],
  },
  prices: [/(variant)?price([a-z]{3})?/, /(variant)?price(?!list).*/],
  variants: {
    columns: [/producthandle|varianttitle/, optionNames, optionValues],
    placeOf(row) {
      const group = row.text(/producthandle/) || row.text(/productid/) || undefined;
      return { group, leads: group && row.hasAny(/producttitle/) ? [group] : [] };
    },
    optionsOf(row, { groupSize }) {
      const named = row.options(optionNames, optionValues).filter(({ value }) => value);
      const options =
        named.length > 0 || groupSize === 1 ? named : [{ name: '', value: row.text(/varianttitle/) }];
      return options.filter(
        ({ value }) => groupSize > 1 || !/^default( option| variant)?( value)?$/i.test(value),
      );
    },
    shared: optionNames,
    own: /variant.*|price.*|option\d+value/,
  },
};
