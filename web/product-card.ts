import type { FieldList } from '../shared/products/field-list.js';
import type { Product } from '../shared/products/schemas.js';
import { element } from './dom.js';
import { hasPhotos, namingFields } from './fields.js';
import { photo } from './photo.js';

/** A key may be any text. */
export function productHash(productId: string | number): string {
  return `#/products/${encodeURIComponent(productId)}`;
}

/** 19.9900 as 19.99, by its digits: a float would not keep them all. */
export function price(decimal: string): string {
  return decimal.replace(/(\.\d\d\d*?)0+$/, '$1');
}

/** A value of a product, or of an item of a list. Empty where there is none. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  if (typeof value === 'object') return Object.values(value).map(textOf).filter(Boolean).join(' ');
  return typeof value === 'string' ? value : JSON.stringify(value);
}

export function productTitle(product: Product, mapping: FieldList): string {
  const names = ['name', ...namingFields(mapping).map(({ name }) => name)];
  return names.map((name) => textOf(product[name])).find(Boolean) ?? `Product ${product.productId}`;
}

export function productCard(product: Product, mapping: FieldList): HTMLElement {
  const title = productTitle(product, mapping);
  const [number, listPrice] = [textOf(product.productNumber), textOf(product.listPrice)];
  const link = element(
    'a',
    { className: 'product', href: productHash(product.productId) },
    hasPhotos(mapping) && photo(product.photos[0]),
    element('strong', {}, title),
    element('small', {}, `ID ${product.productId}`),
    number && number !== title && element('small', {}, number),
    listPrice && element('span', { className: 'price' }, price(listPrice)),
  );
  return element('li', {}, link);
}
