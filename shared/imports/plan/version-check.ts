import { isDeepStrictEqual } from 'node:util';
import { foldedValues, itemsIn } from '../../mapping/field.js';
import type { Values } from '../../mapping/field.js';
import type { Remark, Row } from '../../mapping/row.js';
import type { StoredProduct } from '../../products/stored-product.js';
import { valuesOf } from '../../products/stored-values.js';
import type { ProductBefore } from '../stored/receipt.js';
import type { Edits } from './planned-rows.js';

function conflict(stored: StoredProduct | undefined): Remark {
  const message = stored
    ? `Product ${stored.id} has changed since this version was read. Read it again, or leave out the version.`
    : 'The row has a version, but its product does not exist. Leave out the version to create it.';
  return { field: 'version', code: 'conflict', message };
}

export function conflicts({ version }: Row, stored: StoredProduct | undefined): Remark[] {
  if (version === undefined || stored?.version === version || stored?.earlierVersions.includes(version))
    return [];
  return [conflict(stored)];
}

export function productBefore(
  { version }: Row,
  stored: StoredProduct,
  { updates, deletes }: Edits,
): ProductBefore {
  const touched = new Set([...updates.map((update) => update.stored), ...deletes]);
  const lists: Values = {};
  for (const [{ list }, rows] of stored.row.children) {
    if (list) lists[list.name] = rows.filter((row) => !touched.has(row)).map((row) => valuesOf(list, row));
  }
  return { versions: [stored.version, ...stored.earlierVersions], lists, wasChecked: version !== undefined };
}

/**
 * For a further row whose product this import has already changed, in an earlier chunk. Its version must be the one
 * from before that, and the items that it would overwrite must not have changed since.
 */
export function laterConflicts(
  { version, values }: Row,
  stored: StoredProduct,
  before: ProductBefore,
): Remark[] {
  if (version === undefined && !before.wasChecked) return [];
  const isUnchanged = [...stored.model.lists.values()].every(({ name, identity }) => {
    const sent = new Set(itemsIn(values, name)?.map((item) => foldedValues(identity, item)));
    const affected = (lists: Values): Values[] =>
      (itemsIn(lists, name) ?? []).filter((item) => sent.has(foldedValues(identity, item)));
    return isDeepStrictEqual(affected(stored.values), affected(before.lists));
  });
  return isUnchanged && (version === undefined || before.versions.includes(version))
    ? []
    : [conflict(stored)];
}
