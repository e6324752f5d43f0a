import type { Shop } from '../shop.js';

// A header may end in a language, as in `name:en`. The first language is read.
const name = /name([a-z]{2}|zhhan[st]|ptbr|ptpt)?/;
const optionGroups = /optiongroups.*/;
const optionValues = /optionvalues.*/;

/** A row with no name is a further variant of the product above. */
export const vendure: Shop = {
  name: 'vendure',
  recognises: (header) => header.has(optionGroups, optionValues, /sku/),
  columns: { name: [name], quantity: [/stockonhand/], photos: [/variantassets/, /assets/] },
  variants: {
    columns: [optionGroups, optionValues],
    placeOf(row, above) {
      if (!row.hasAny(name)) return { group: above?.group };
      return { group: String(row.line), leads: [String(row.line)] };
    },
    optionsOf(row) {
      const names = row.text(optionGroups).split('|');
      return row
        .text(optionValues)
        .split('|')
        .map((value, nth) => ({ name: names[nth]?.trim() ?? '', value: value.trim() }));
    },
    shared: optionGroups,
    own: /price|taxcategory|stockonhand|trackinventory|variant.*|optionvalues.*/,
  },
};
