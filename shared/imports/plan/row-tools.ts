import type { Manifest } from '../stored/manifest.js';
import { MadeValues, productGuidOf } from './cells.js';
import { LookupErrors } from './lookups/lookup-errors.js';
import { LookupFinder } from './lookups/lookup-finder.js';
import { NewRows } from './new-rows.js';
import { PhotoCells } from './photos/photo-cells.js';
import type { PreparedImage } from './photos/photo-cells.js';
import type { StoredFacts } from './stored-facts.js';

export interface RowTools {
  newRows: NewRows;
  lookups: LookupFinder;
  lookupErrors: LookupErrors;
}

/** New rows need their lookups, and lookups may need new rows. */
export function rowToolsFor(
  manifest: Manifest,
  facts: StoredFacts,
  images: ReadonlyMap<string, PreparedImage> = new Map(),
): RowTools {
  const made = new MadeValues(manifest, productGuidOf(facts.model));
  const newRows = new NewRows(made, new PhotoCells(images, facts.images), facts.slugs, () => lookups);
  const lookupErrors = new LookupErrors();
  const lookups: LookupFinder = new LookupFinder(facts, newRows, lookupErrors);
  return { newRows, lookups, lookupErrors };
}
