import { Fault } from '../values/faults.js';
import type { Id } from '../values/value-type.js';
import type { Field } from './field.js';
import type { Binding, Column, Match, Model } from './model.js';

export const idFieldName = 'productId';

/** Undefined for a text that the column cannot hold. */
export function parseKey({ valueType }: Column, text: string): Id | undefined {
  const key = /\p{Cc}/u.test(text) ? undefined : valueType.fit(text);
  return key instanceof Fault ? undefined : (key as Id | undefined);
}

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
