import type { Shop } from '../shop.js';

/** Each row is a variation, and repeats its item's name. An item with no choices has the one variation "Regular". */
export const square: Shop = {
  name: 'square',
  recognises: (header) => header.has(/itemname/, /variationname/),
  columns: { name: [/itemname/], standardCost: [/defaultunitcost/] },
  respell: {
    // Categories of one name are told apart by their tokens.
    category: (cell) => [...new Set(cell.replace(/ \([A-Z0-9]{24}\)/g, '').split(', '))].join(', '),
  },
  variants: {
    columns: [/variationname|option(name|value)\d+/],
    placeOf(row, above) {
      const group = row.text(/itemname/);
      return group ? { group, leads: [group] } : { group: above?.group };
    },
    optionsOf(row, { groupSize }) {
      const options = row.options(/optionname\d+/, /optionvalue\d+/).filter(({ value }) => value);
      if (options.length > 0) return options;
      const value = row.text(/variationname/);
      const isPlain =
        groupSize === 1 && (/^regular( price)?$/i.test(value) || value === row.text(/itemname/));
      return isPlain ? [] : [{ name: '', value }];
    },
    own: /.*price.*|.*cost|gtin|weight.*|variationname|optionvalue\d+/,
  },
};
