import type { Shop } from '../shop.js';

const reference =
  /internalreference|defaultcode|internereferen(z|tie)|référenceinterne|refer[eê]nciainterna|riferimentointerno/;
const variantValues = /(variant|attribute|producttemplateattribute)values(displayname)?/;

/** An export has labels or technical names. A list, such as a variant's values, continues on rows of its own. */
export const odoo: Shop = {
  name: 'odoo',
  recognises: (header) =>
    header.has(/internalreference|defaultcode/) ||
    header.has(reference, /externalid|id/) ||
    header.has(/externalid/, /name/, /salesprice/),
  columns: {
    productNumber: [reference],
    listPrice: [/lstprice/, /listprice/, /salesprice|saleprice|publicprice/],
    standardCost: [/standardprice/],
    category: [/productcategory(completename|displayname|name)?|categid|internalcategory/],
    quantity: [/qtyavailable/],
  },
  // Among the technical names, `color` is that of a card on Odoo's board.
  ignores: (header) => (header.has(/defaultcode/) ? /color/ : undefined),
  respell: {
    // "All" is the root of every tree.
    category: (cell) => cell.replace(/^(All|Alle|Tous|Todos|Tutti) \/ /, '').replaceAll(' / ', ' > '),
  },
  variants: {
    columns: [variantValues],
    placeOf(row, above) {
      if (
        row.hasAny(reference) ||
        row.hasAny(/name|displayname|nom|nombre|naam|nome|id|externalid|.*price|cost/)
      )
        return { group: String(row.line) };
      return {
        group: above?.group,
        adds: true,
        warning: 'Rows that continue the product above them were not counted.',
      };
    },
    // `Legs: Steel,Color: White`
    optionsOf: (row) =>
      row
        .text(variantValues)
        .split(/,(?=[^,:]+: )/)
        .map((pair) => {
          const [, name = '', value = pair] = /^([^:]*): (.*)$/s.exec(pair) ?? [];
          return { name: name.trim(), value: value.trim() };
        }),
  },
};
