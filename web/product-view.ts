import type { FieldList } from '../shared/products/field-list.js';
import type { Product, ShownPhoto } from '../shared/products/schemas.js';
import { getJson, productPath } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { hasPhotos, labelOf, withFields } from './fields.js';
import { photo } from './photo.js';
import { price, productTitle, textOf } from './product-card.js';
import { card, heading, table } from './widgets.js';

function none(): HTMLElement {
  return element('p', { className: 'muted' }, 'None.');
}

function fieldRow(name: string, value: unknown, { fields }: FieldList): Child[] {
  const { sqlType = '', lookup } = fields.find((field) => field.name === name) ?? {};
  const isMoney = name === 'listPrice' || sqlType.endsWith('money');
  const text = isMoney ? price(textOf(value)) : textOf(value);
  return [name, [box('value', text), lookup && element('small', {}, `in ${lookup.table}`)]];
}

function photosCard(photos: ShownPhoto[]): HTMLElement {
  const frames = photos.map((each) => photo(each, { standsAlone: true }));
  return card('Photos', frames.length > 0 ? box('row', frames) : none());
}

function listCard(name: string, items: unknown[]): HTMLElement {
  const label = labelOf(name);
  if (items.length === 0) return card(label, none());
  const records = items.map((item) => (item && typeof item === 'object' ? item : { value: item }));
  const headers = Object.keys(records[0] ?? {}).map(labelOf);
  const rows = records.map((record) => Object.values(record).map(textOf));
  return card(label, table(label, headers, rows));
}

export function productView(productId: string): Child {
  const content = withFields(async (mapping) => {
    const product = await getJson<Product>(productPath(productId));
    const { photos, ...values } = product;
    const entries = Object.entries(values).filter(([, value]) => value !== null);
    const rows = entries
      .filter(([, value]) => !Array.isArray(value))
      .map(([name, value]) => fieldRow(name, value, mapping));
    const lists = entries.map(([name, value]) => Array.isArray(value) && listCard(name, value));
    return box(
      'halves',
      card(productTitle(product, mapping), table('Fields', ['Field', 'Value'], rows)),
      box('stack', hasPhotos(mapping) && photosCard(photos), lists),
    );
  });
  return [heading(`Product ${productId}`), content];
}
