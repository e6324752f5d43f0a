import type { Field } from './field.js';
import type { Binding, Match, Model } from './model.js';

export const idFieldName = 'productId';

const made = new WeakMap<Model, Model>();

/** The model as `match=productId` needs it: the key is a field that nothing stores, and the first way to find a product. */
export function withIdMatch(model: Model): Model {
  const known = made.get(model);
  if (known) return known;
  const { product, productKey: column } = model;
  const field: Field = {
    name: idFieldName,
    label: idFieldName,
    type: column.valueType,
    otherTypes: [],
    sqlType: column.type,
    words: { aliases: ['id'] },
    columnNames: [{ name: column.name, distance: 1 }],
    isPath: false,
    isInputOnly: true,
    isAlwaysSet: false,
  };
  const index = product.columns.indexOf(column);
  const binding: Binding = { column, index, field, isRequired: false, usesServerClock: false };
  const match: Match = { bindings: [binding], fields: [field], isUnique: true };
  const variant = {
    ...model,
    fields: new Map([...model.fields, [field.name, field]]),
    product: { ...product, match: [match, ...product.match] },
  };
  made.set(model, variant);
  return variant;
}

export function isIdMatch({ fields }: Match): boolean {
  return fields[0]?.name === idFieldName;
}

/** The matches by which a row can find its product. The others only keep two products from having one value. */
export function findingMatches({ product: { match } }: Model): Match[] {
  return match.some(isIdMatch) ? match.filter(isIdMatch) : match;
}
