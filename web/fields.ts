import type { FieldDescription, FieldList } from '../shared/products/field-list.js';
import { getJson } from './api.js';
import { box } from './dom.js';
import type { Child } from './dom.js';
import { load } from './widgets.js';

/** The fields come from the service's mapping, so the page keeps no list that could go stale. */
export function withFields(render: (mapping: FieldList) => Child | Promise<Child>): HTMLElement {
  const content = box('stack');
  void load(content, async () => render(await getJson<FieldList>('/api/fields')));
  return content;
}

/** The product's own fields and lists, without the fields of the lists' items. */
export function ownFields({ fields }: FieldList): FieldDescription[] {
  return fields.filter(({ list }) => list === undefined);
}

export function itemFields({ fields }: FieldList, listName: string): FieldDescription[] {
  return fields.filter(({ list }) => list === listName);
}

export function requiredFields(mapping: FieldList): FieldDescription[] {
  return ownFields(mapping).filter(({ required }) => required);
}

export function hasPhotos({ fields }: FieldList): boolean {
  return fields.some(({ type }) => type === 'photos');
}

/** The texts that tell products apart, which are also those that a search looks in. */
export function namingFields(mapping: FieldList): FieldDescription[] {
  const texts = ownFields(mapping).filter(
    ({ type, isList, lookup, values }) => type === 'text' && !isList && !lookup && !values,
  );
  const names = ['name', 'productNumber', ...mapping.match.flat()];
  const naming = texts.filter(({ name }) => names.includes(name));
  return naming.length > 0 ? naming : texts.slice(0, 1);
}

/** `productNumber` as "product number". */
export function inWords(name: string): string {
  if (name === 'listPrice') return 'price';
  return name
    .replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|_/gu, ' ')
    .replace(/(?<=^| )\p{Lu}(?=\p{Ll})/gu, (capital) => capital.toLowerCase());
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function labelOf(name: string): string {
  return capitalised(inWords(name));
}

export function listInWords(fields: FieldDescription[], type: Intl.ListFormatType): string {
  return new Intl.ListFormat('en', { type }).format(fields.map(({ name }) => inWords(name)));
}
