import { createHash, randomBytes } from 'node:crypto';

const colors = ['Black', 'Red', 'Silver', 'Blue', 'Yellow'];
export const subcategories = Array.from({ length: 20 }, (_, index) => `Group ${index}`);

/** Keys come in no useful order, as in a real catalog. Photos are 3 KB, with a 1 KB thumbnail made beforehand. */
export function makeRows(count, { prefix = 'A', withPhotos = false } = {}) {
  return Array.from({ length: count }, (_, index) => {
    const code = (Math.imul(index + 1, 2654435761) >>> 0).toString(36).toUpperCase();
    return {
      productNumber: `${prefix}-${code}`,
      name: `${code} Touring Frame ${prefix}`,
      listPrice: `${index % 3000}.9900`,
      standardCost: `${index % 1000}.2500`,
      color: colors[index % colors.length],
      size: String(40 + (index % 20)),
      category: 'Parts',
      subcategory: subcategories[index % subcategories.length],
      photo: withPhotos ? makePhoto(index) : undefined,
    };
  });
}

function makePhoto(index) {
  const bytes = randomBytes(3072);
  const hash = createHash('sha256').update(bytes).digest('hex').slice(0, 40);
  return {
    hash,
    fileName: `${index}.jpg`,
    bytes,
    thumbnail: randomBytes(1024),
    thumbnailName: `${hash}.jpg`,
  };
}

const csvColumns = [
  'productNumber',
  'name',
  'listPrice',
  'standardCost',
  'color',
  'size',
  'category',
  'subcategory',
];

export function toCsv(rows, columns = csvColumns) {
  return Buffer.from([columns, ...rows.map((row) => columns.map((column) => row[column]))].join('\n'));
}

/** A new price for every product. They differ from row to row, and for each `edition`. */
export function priceList(products, edition = 1) {
  const rows = products.map(({ productNumber }, index) => ({
    productNumber,
    listPrice: `${(index % 3000) + edition}.4900`,
  }));
  return { rows, file: toCsv(rows, ['productNumber', 'listPrice']) };
}

export function slices(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
