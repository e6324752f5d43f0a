import type { Field, FieldScope, ListField } from '../mapping/field.js';
import { tablesFrom } from '../mapping/model.js';
import type { Model } from '../mapping/model.js';
import { Headers, refField, versionField } from './headers.js';
import type { Target } from './headers.js';

/** One table further from the product than from its own list. */
function asFlat(field: Field, { scalar, identity }: ListField): Target {
  const columns = field.columnNames.map(({ name, distance }) => ({ name, distance: distance + 1 }));
  const inList = scalar ? 'items' : identity.includes(field) ? 'identity' : 'detail';
  return { name: field.label, field, columns, inList };
}

function productTargets(model: Model): Target[] {
  const lists = [...model.lists.values()];
  const photoColumns = (part: string): string[] =>
    tablesFrom(model.product).flatMap(({ bindings }) =>
      bindings.flatMap(({ photo, column }) => (photo === part ? column.name : [])),
    );
  const photos: Target = {
    name: 'photos',
    inList: 'items',
    columns: photoColumns('url').map((name) => ({ name, distance: 1 })),
    hints: photoColumns('fileName'),
  };
  return [
    ...[...model.fields.values()].map((field) => ({ name: field.label, field, columns: field.columnNames })),
    ...lists.flatMap((list) => [...list.fields.values()].map((field) => asFlat(field, list))),
    ...(model.photos ? [photos] : []),
    ...lists.flatMap(({ label, scalar }) => (scalar ? [] : { name: label, columns: [] })),
    ...[refField, versionField].map((field) => ({ name: field.name, field, columns: [] })),
  ];
}

/** The columns of an item's lookups are left out: the `name` of a stock item need not be its location's. */
function itemTargets({ fields, lists }: ListField): Target[] {
  const ownColumns = ({ columnNames }: Field): Target['columns'] =>
    columnNames.filter(({ distance }) => distance === 0);
  return [
    ...[...fields.values()].map((field) => ({ name: field.name, field, columns: ownColumns(field) })),
    ...[...lists.keys()].map((name) => ({ name, columns: [] })),
  ];
}

const made = new WeakMap<FieldScope, Headers>();

/** Those of a product's row, or the keys of an item of a list. */
export function headersOf(scope: Model | ListField): Headers {
  const headers =
    made.get(scope) ?? new Headers('product' in scope ? productTargets(scope) : itemTargets(scope));
  made.set(scope, headers);
  return headers;
}
