import type { ChildWords } from '../file-schema.js';
import { titleOf } from '../live-table.js';
import type { LiveTable } from '../live-table.js';
import { hasOneRow, otherReferences } from './child-site.js';
import type { ChildSite } from './child-site.js';
import { extensionChild, translatedChild } from './extension-child.js';
import type { FieldScope } from './field-scope.js';
import { objectListChild, simpleListChild, stockChild } from './list-children.js';
import { addedName } from './nouns.js';
import { photoChild } from './photo-child.js';
import { isPhotoTable } from './photo-columns.js';
import type { Schema } from './references.js';
import { eventWords, peopleWords } from './vocabulary.js';

import type { Terms } from './words.js';

export interface Children {
  children: ChildWords[];
  leftOut: string[];
}

/** Sorts the tables that refer to the product's into those that belong to it, and those that only mention it. */
export function findChildren(schema: Schema, root: LiveTable, scope: FieldScope): Children {
  const found: Children = { children: [], leftOut: [] };
  for (const table of schema.referrersOf(root)) {
    const outcome = childOrReason({ schema, root, scope, table }, found.children);
    if (typeof outcome === 'string') found.leftOut.push(`${titleOf(table)}: ${outcome}.`);
    else found.children.push(outcome);
  }
  return found;
}

function childOrReason(place: Omit<ChildSite, 'via'>, earlier: ChildWords[]): ChildWords | string {
  const { schema, root, table } = place;
  const [reference, ...more] = schema.referencesOf(table).filter(({ target }) => target === root);
  if (isNamedFor(eventWords, table, root)) return 'it records what happens to a product';
  if (!reference) return "it does not refer to the product's primary key";
  if (more.length > 0) return 'it links products to each other';
  const site = { ...place, via: reference.column };

  const single = photoChild(site) ?? stockChild(site);
  const rival = single && earlier.find(({ each }) => each === single.each);
  if (single) return rival ? `${rival.table} already holds the ${single.each}` : single;

  const stranger = otherReferences(site).find(
    ({ target }) => isNamedFor(eventWords, target, root) || isNamedFor(peopleWords, target, root),
  );
  if (stranger) return `its rows belong to ${titleOf(stranger.target)}`;
  const [dependant] = schema.referrersOf(table).filter((other) => other !== root);
  if (dependant && !hasOneRow(site))
    return `${titleOf(dependant)} refers to its rows, so an import must not replace them`;
  if (!isPhotoTable(root) && isPhotoTable(table)) return 'a photo alone cannot fill its columns';

  const child =
    extensionChild(site) ?? translatedChild(site) ?? simpleListChild(site) ?? objectListChild(site);
  return child ?? 'it is not plainly a part of every product';
}

function isNamedFor(terms: Terms, table: LiveTable, root: LiveTable): boolean {
  const name = addedName(table, root);
  // `orderdetails` and `Bestellungen` have no seam at which words part.
  return terms.appearIn(name) || terms.appearIn(name.replace(/(details?|items?|lines?|en)\b/g, ''));
}
