import type { Catalog, StoredProduct } from '../database/catalog.js';
import { productFieldNames, stockFieldNames } from '../mapping/fields.js';
import { byteOrderMark, csvLines } from '../files/write-csv.js';
import type { CsvCell } from '../files/write-csv.js';
import { beforeFirstId } from './read.js';
import { versionOf } from './version.js';

export interface ExportOptions {
  format: 'csv' | 'ndjson';
  /** Adds each product's version, so that uploading the file cannot undo changes made since. */
  versions: boolean;
}

const pageSize = 1000;

/** Streams the catalog in a form that an upsert reads back. It holds no lock, so it is not a snapshot. */
export async function* exportCatalog(
  catalog: Catalog,
  { format, versions }: ExportOptions,
): AsyncGenerator<string> {
  const columns = [
    'productId',
    ...productFieldNames,
    'photos',
    ...stockFieldNames,
    ...(versions ? ['version'] : []),
  ];
  let header = format === 'csv' ? byteOrderMark + csvLines([columns]) : '';
  for (let after: number | undefined = beforeFirstId; after !== undefined;) {
    const products: StoredProduct[] = await catalog.readProducts({ after, limit: pageSize });
    const body =
      format === 'csv'
        ? csvLines(products.flatMap((product) => toCsvRows(product, versions)))
        : products.map((product) => toJsonLine(product, versions)).join('');
    yield header + body;
    header = '';
    after = products.at(-1)?.productId;
  }
}

function photoNames({ photos }: StoredProduct): string[] {
  return photos.map(({ photoId, fileName }) => fileName?.trim() || `photo-${photoId}`);
}

function toJsonLine(product: StoredProduct, versions: boolean): string {
  const { productId, values, inventory } = product;
  const version = versions ? versionOf(product) : undefined;
  return `${JSON.stringify({ productId, ...values, photos: photoNames(product), inventory, version })}\n`;
}

/** One row for each location, or one with no stock. */
function toCsvRows(product: StoredProduct, versions: boolean): CsvCell[][] {
  const values = productFieldNames.map((field) => product.values[field]);
  const cells = [product.productId, ...values, photoNames(product).join('|')];
  const stock = product.inventory.length > 0 ? product.inventory : [undefined];
  const version = versions ? [versionOf(product)] : [];
  return stock.map((entry) => [...cells, ...stockFieldNames.map((field) => entry?.[field]), ...version]);
}
