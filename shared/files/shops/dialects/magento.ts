import type { ShopRow } from '../shop-row.js';
import type { Option, Shop } from '../shop.js';

const variations = /configurablevariations/;

const parsed = new WeakMap<ShopRow, Map<string, Option[]>>();

/** `sku=T-S,size=S,color=Red|sku=T-M,size=M,color=Red` */
function variationsOf(row: ShopRow): Map<string, Option[]> {
  const known = parsed.get(row);
  if (known) return known;
  const bySku = new Map<string, Option[]>();
  for (const variation of row.text(variations).split('|')) {
    const pairs = variation.split(/,(?=\w+=)/).map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return { name: name.trim(), value: value.join('=').trim() };
    });
    const sku = pairs.find(({ name }) => name === 'sku')?.value;
    if (sku)
      bySku.set(
        sku,
        pairs.filter(({ name }) => !['sku', 'price', 'display', 'default'].includes(name)),
      );
  }
  parsed.set(row, bySku);
  return bySku;
}

/** Each path starts at the store's root, which is no category that a customer sees. */
function categoryPaths(cell: string): string {
  const paths = cell
    .split(/(?<!\\),/)
    .map((path) => path.split(/(?<!\\)\//).map((level) => level.replaceAll('\\/', '/')));
  const belowRoot = paths.map((levels) =>
    /^(default|root) categor/i.test(levels[0] ?? '') ? levels.slice(1) : levels,
  );
  const written = belowRoot.filter((levels) => levels.length > 0).map((levels) => levels.join(' > '));
  // A product is often listed under its category's parents as well.
  return written.filter((path) => !written.some((other) => other.startsWith(`${path} > `))).join(',');
}

/** A configurable product lists its variants, which are rows of their own, usually above it. */
export const magento: Shop = {
  name: 'magento',
  recognises: (header) =>
    header.has(/sku/, /attributeset(code)?|storeviewcode|configurablevariations/) ||
    header.has(/sku/, /producttype/, /productwebsites|productonline/),
  columns: { photos: [/baseimage|image/, /mediaimage/] },
  respell: {
    category: categoryPaths,
    photos: (cell) => (cell === 'no_selection' ? '' : cell),
  },
  variants: {
    columns: [variations],
    placeOf(row, above) {
      const sku = row.text(/sku/);
      const isStoreView = row.hasAny(/storeviewcode|store/) && sku === above?.group;
      // Magento 1 continues a product on rows with no SKU.
      const continues =
        sku === '' &&
        !row.hasAny(/producttype|type|attributeset(code)?/) &&
        (!row.hasAny(/name/) || row.hasAny(/store/));
      if (isStoreView || continues) {
        const warning =
          'Rows for a store view, and rows that continue a product, were not counted. Only their photos were read.';
        return { group: above?.group, adds: true, warning };
      }
      return { group: sku || undefined, leads: row.hasAny(variations) ? [...variationsOf(row).keys()] : [] };
    },
    optionsOf: (row, { parent }) => (parent && variationsOf(parent).get(row.text(/sku/))) ?? [],
    parentOnly: variations,
    gallery: { photos: /mediaimage/, position: /mediaposition/ },
    haveNames: true,
  },
};
