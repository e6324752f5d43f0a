import { fieldsOf, tablesFrom } from '../../mapping/model.js';
import type { Binding, Child, Model } from '../../mapping/model.js';
import type { Row } from '../../mapping/row.js';
import type { RowParts } from '../../products/stored-rows.js';
import type { Manifest } from '../stored/manifest.js';
import { productGuidOf } from './cells.js';

/** The fields and lists that the rows give, or leave empty. */
function namesTouched({ fields, lists }: Model, { columns }: Manifest, rows: Row[]): Set<string> {
  const names = new Set<string>();
  const emptyPlaces = new Set<number>();
  for (const { values, emptyColumns = [] } of rows) {
    for (const name in values) names.add(name);
    for (const place of emptyColumns) emptyPlaces.add(place);
  }
  for (const place of emptyPlaces) {
    const label = columns[place]?.field ?? '';
    names.add((fields.get(label) ?? lists.get(label))?.name ?? label);
  }
  return names;
}

/**
 * What must be read of a stored product to plan these rows and report on them. Undefined stands for all of it,
 * from which a version is made.
 */
export function neededParts(model: Model, manifest: Manifest, rows: Row[]): RowParts | undefined {
  if (manifest.checksVersionsLater || rows.some(({ version }) => version !== undefined)) return undefined;
  const { product } = model;
  const touched = namesTouched(model, manifest, rows);

  const isTouched = (binding: Binding): boolean =>
    fieldsOf(binding).some(({ name, words }) => touched.has(name) || touched.has(words.orElse ?? name));
  const isInDateRule = ({ field }: Binding): boolean =>
    [...model.fields.values()].some(
      ({ name, words: { notBefore } }) =>
        notBefore !== undefined &&
        (field?.name === name || field?.name === notBefore) &&
        (touched.has(name) || touched.has(notBefore)),
    );
  const isInEveryResult = (binding: Binding): boolean =>
    binding.field?.name === 'productNumber' ||
    binding === productGuidOf(model) ||
    Boolean(binding.photo ?? binding.lookup?.holdsPhoto);
  const changesByItself = ({ make, field }: Binding): boolean => make === 'modified' && field !== undefined;
  const isNeeded = (child: Child): boolean =>
    tablesFrom(child).some(({ holdsPhoto }) => holdsPhoto) ||
    (child.list
      ? touched.has(child.list.name)
      : child.bindings.some(isTouched) || child.children.some(isNeeded));

  const reasons = [isTouched, isInDateRule, isInEveryResult, changesByItself];
  const bindings = [
    ...product.match.flatMap((match) => match.bindings),
    ...product.bindings.filter((binding) => reasons.some((applies) => applies(binding))),
  ];
  return {
    columns: new Set([...product.key, ...bindings.map(({ column }) => column)]),
    children: product.children.filter(isNeeded),
  };
}
