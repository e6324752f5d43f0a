import type { Product } from '../shared/products/schemas.js';
import { element } from './dom.js';
import { photo } from './photo.js';

/** 19.9900 as 19.99, by its digits: a float would not keep them all. */
export function price(decimal: unknown): string {
  return String(decimal).replace(/(\.\d\d\d*?)0+$/, '$1');
}

export function productCard(product: Product): HTMLElement {
  const link = element(
    'a',
    { className: 'product', href: `#/products/${product.productId}` },
    photo(product.photos[0]?.thumbnailUrl),
    element('strong', {}, String(product.name)),
    element('small', {}, `ID ${product.productId}`),
    element('small', {}, String(product.productNumber)),
    element('span', { className: 'price' }, price(product.listPrice)),
  );
  return element('li', {}, link);
}
