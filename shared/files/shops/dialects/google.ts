import type { Shop } from '../shop.js';

const attributes = [/color|colour/, /size/, /material/, /pattern/];

/** Merchant Center's product feed. Variants share an `item_group_id`, and their parent has no row. */
export const google: Shop = {
  name: 'google',
  recognises: (header) =>
    header.has(/id/, /title/, /imagelink|itemgroupid|googleproductcategory/) ||
    header.has(/id/, /title/, /link/, /availability/),
  columns: {
    name: [/title/],
    productNumber: [/sku/, /id/],
    listPrice: [/price/],
    standardCost: [/costofgoodssold/],
    category: [/category/, /producttype/],
    color: [/color|colour/],
    size: [/size/],
    photos: [/imagelink/, /additionalimagelinks?/],
  },
  spareNumber: /id/,
  variants: {
    columns: [/itemgroupid/, ...attributes],
    placeOf: (row) => ({ group: row.text(/itemgroupid/) || undefined }),
    optionsOf: (row) => attributes.map((column) => ({ name: '', value: row.text(column) })),
    haveNames: true,
  },
};
