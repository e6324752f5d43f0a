import { z } from 'zod';
import type { Catalog, ProductQuery, StoredProduct } from '../database/catalog.js';
import { Problem } from '../problem.js';
import { productSchema } from './schemas.js';
import type { Product } from './schemas.js';
import { versionOf } from './version.js';

export const productListSchema = z
  .object({
    items: z.array(productSchema),
    next: z.string().nullable().describe('The URL of the next page.'),
  })
  .meta({ id: 'ProductList' });

export type ProductList = z.infer<typeof productListSchema>;

/** An identity may start anywhere in the range of int. */
export const beforeFirstId = -2_147_483_648;

async function presentAll(catalog: Catalog, products: StoredProduct[]): Promise<Product[]> {
  const times = await catalog.toUtc(products.map(({ modifiedDate }) => modifiedDate));
  return products.map((product, index) => present(product, times[index] ?? product.modifiedDate));
}

function present(product: StoredProduct, modifiedDate: string): Product {
  const { productId, rowguid, values, inventory } = product;
  const photos = product.photos.map((photo) => {
    const url = `/api/photos/${photo.photoId}`;
    return { ...photo, url, thumbnailUrl: `${url}/thumbnail` };
  });
  return { productId, ...values, photos, inventory, rowguid, modifiedDate, version: versionOf(product) };
}

export async function getProduct(catalog: Catalog, productId: number): Promise<Product> {
  const [product] = await presentAll(catalog, await catalog.readProducts({ ids: [productId] }));
  if (product) return product;
  throw new Problem(404, 'not_found', `There is no product ${productId}. Check the ID.`);
}

export async function listProducts(
  catalog: Catalog,
  query: Exclude<ProductQuery, { ids: number[] }>,
): Promise<ProductList> {
  const { limit, search, productNumber } = query;
  const products = await catalog.readProducts({ ...query, limit: limit + 1 });
  const items = await presentAll(catalog, products.slice(0, limit));
  if (products.length <= limit) return { items, next: null };

  const next = new URLSearchParams({ limit: String(limit), after: String(items.at(-1)?.productId) });
  if (search) next.set('q', search);
  if (productNumber) next.set('productNumber', productNumber);
  return { items, next: `/api/products?${next.toString()}` };
}
