import { keyFromStored } from '../database/reading.js';
import type { RowReader } from '../database/reading.js';
import { parseKey } from '../mapping/id-match.js';
import type { Column, Model } from '../mapping/model.js';
import { Problem, quote } from '../problem.js';
import type { Id } from '../values/value-type.js';
import { isOwnLink } from './photo-links.js';
import type { Product, ProductList, ShownPhoto } from './schemas.js';
import type { StoredPhoto } from './stored-photos.js';
import { readProducts } from './stored-product.js';
import type { StoredProduct } from './stored-product.js';
import { toShown } from './stored-values.js';

export interface ProductQuery {
  limit: number;
  /** The key after which the page starts. */
  after?: Id;
  search?: string;
  productNumber?: string;
}

export function presentPhoto({ photoId, fileName, primary, link }: Omit<StoredPhoto, 'row'>): ShownPhoto {
  const path = `/api/photos/${encodeURIComponent(photoId)}`;
  const photo = { photoId, fileName, primary, url: path, thumbnailUrl: `${path}/thumbnail` };
  if (link === null) return photo;
  return isOwnLink(link) ? { ...photo, link } : { ...photo, link, url: link, thumbnailUrl: link };
}

async function presentAll(reader: RowReader, model: Model, stored: StoredProduct[]): Promise<Product[]> {
  const products = stored.map((product): Product => ({
    productId: product.id,
    ...toShown(model, product.values),
    photos: product.photos.map(presentPhoto),
    version: product.version,
  }));
  for (const { show, column, usesServerClock } of model.product.bindings) {
    if (show === undefined) continue;
    const values = stored.map(({ row }) => row.valueAt(column));
    const times = usesServerClock
      ? await reader.toUtc(values.filter((value) => typeof value === 'string'))
      : [];
    for (const [index, product] of products.entries())
      product[show] = usesServerClock && typeof values[index] === 'string' ? times.shift() : values[index];
  }
  return products;
}

export async function getProduct(reader: RowReader, model: Model, productId: string): Promise<Product> {
  const key = parseKey(model.productKey, productId);
  const [product] =
    key === undefined ? [] : await presentAll(reader, model, await readProducts(reader, model, [key]));
  if (product) return product;
  throw new Problem(404, 'not_found', `There is no product ${quote(productId)}. Check the ID.`);
}

/** The name, the number and what else a product is matched by. With none of those, its first text. */
function searchedColumns({ product }: Model): Column[] {
  const texts = product.bindings.filter(({ field, column }) => field && column.valueType.kind === 'text');
  const matched = product.match.flatMap(({ bindings }) => bindings);
  const naming = texts.filter(
    (each) => matched.includes(each) || ['name', 'productNumber'].includes(each.field?.name ?? ''),
  );
  return (naming.length > 0 ? naming : texts.slice(0, 1)).map(({ column }) => column);
}

async function findKeys(
  reader: RowReader,
  model: Model,
  { limit, after, search }: ProductQuery,
): Promise<Id[]> {
  const {
    product: { table, where },
    productKey: key,
  } = model;
  const containing = search ? { columns: searchedColumns(model), text: search } : undefined;
  const keys = await reader.readKeys({ table, where, key, after, limit, containing });
  return keys.map((text) => keyFromStored(key, text));
}

export async function readPage(
  reader: RowReader,
  model: Model,
  query: ProductQuery,
): Promise<StoredProduct[]> {
  return readProducts(reader, model, await findKeys(reader, model, query));
}

/** Adds the number to what the mapping fixes. Undefined if no product can have it. */
function narrowedTo(model: Model, productNumber: string): Model | undefined {
  const { product } = model;
  const column = product.bindings.find(({ field }) => field?.name === 'productNumber')?.column;
  if (!column)
    throw new Problem(400, 'bad_option', 'These products have no productNumber. Search with q instead.');
  const value = parseKey(column, productNumber);
  return value === undefined
    ? value
    : { ...model, product: { ...product, where: [...product.where, { column, value }] } };
}

export async function listProducts(
  reader: RowReader,
  model: Model,
  query: ProductQuery,
): Promise<ProductList> {
  const { limit, search, productNumber } = query;
  const searched = productNumber ? narrowedTo(model, productNumber) : model;
  const keys = searched ? await findKeys(reader, searched, { ...query, limit: limit + 1 }) : [];
  const items = await presentAll(reader, model, await readProducts(reader, model, keys.slice(0, limit)));
  if (keys.length <= limit) return { items, next: null };

  const next = new URLSearchParams({ limit: String(limit), after: String(keys[limit - 1]) });
  if (search) next.set('q', search);
  if (productNumber) next.set('productNumber', productNumber);
  return { items, next: `/api/products?${next.toString()}` };
}
