import type { Shop } from '../shop.js';

const netPrice = /pricetaxexcl(uded)?(orpricetaxincluded)?/;
const grossPrice = /pricetaxincl(uded)?/;

/**
 * The layout for imports, and the back office's export. The price without tax is the one that PrestaShop stores.
 * Combinations come in a file of their own, with neither names nor prices, so they are not read.
 */
export const prestashop: Shop = {
  name: 'prestashop',
  recognises: (header) =>
    header.has(/active01|taxrulesid/) ||
    ((header.has(netPrice) || header.has(grossPrice)) && header.has(/(product)?id/, /reference/)),
  columns: {
    productNumber: [/reference/],
    listPrice: [netPrice, grossPrice],
    standardCost: [/wholesaleprice|costprice/],
    photos: [/imageurls(xyz)?/],
  },
  // The price of a kilogram or a litre, and a warehouse's ID.
  ignores: () => /unitprice|warehouse/,
};
