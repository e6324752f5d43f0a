import { isDeepStrictEqual } from 'node:util';
import type { StoredProduct } from '../../database/catalog.js';
import { sameName } from '../../values/fold.js';
import type { Remark, Row, Stock } from '../../mapping/row.js';
import type { ProductBefore } from '../stored/receipt.js';
import { currentVersions } from '../../products/version.js';
import type { StockEdit } from './merge-stock.js';

function conflict(stored: StoredProduct | undefined): Remark {
  const message = stored
    ? `Product ${stored.productId} has changed since this version was read. Read it again, or leave out the version.`
    : 'The row has a version, but its product does not exist. Leave out the version to create it.';
  return { field: 'version', code: 'conflict', message };
}

export function conflicts({ version }: Row, stored: StoredProduct | undefined): Remark[] {
  if (version === undefined || (stored && currentVersions(stored).includes(version))) return [];
  return [conflict(stored)];
}

export function productBefore({ version }: Row, stored: StoredProduct, edits: StockEdit[]): ProductBefore {
  const inventory = stored.inventory.filter((stock) => !edits.some(({ was }) => was === stock));
  return { versions: currentVersions(stored), inventory, wasChecked: version !== undefined };
}

/**
 * For a stock row whose product this import has already changed, in an earlier chunk. Its version must be the one
 * from before that, and the stock that it would overwrite must not have changed since.
 */
export function laterConflicts(row: Row, stored: StoredProduct, before: ProductBefore): Remark[] {
  const { version, inventory } = row;
  if (version === undefined && !before.wasChecked) return [];
  const atItsLocations = (stock: Stock[]): Stock[] =>
    stock.filter(({ location }) => inventory?.some((sent) => sameName(sent.location, location.trim())));
  const isCurrent =
    (version === undefined || before.versions.includes(version)) &&
    isDeepStrictEqual(atItsLocations(stored.inventory), atItsLocations(before.inventory));
  return isCurrent ? [] : [conflict(stored)];
}
