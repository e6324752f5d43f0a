import type { Progress } from './progress.js';
import { sumByField } from './result-tools.js';

function rowsOf(count: number): string {
  return count === 1 ? '1 row' : `${count} rows`;
}

function keptValues({ receipts, manifest }: Progress): string[] {
  const counts = [...sumByField(receipts.map((receipt) => receipt?.kept ?? {}))];
  const total = counts.reduce((sum, [, count]) => sum + count, 0);
  if (total === 0 || manifest.options.empty === 'keep') return [];
  const fields = counts.map(([field, count]) => `${field}: ${count}`).join(', ');
  const values = total === 1 ? '1 stored value' : `${total} stored values`;
  return [`Empty cells kept ${values} (${fields}). To clear them, use the option empty=clear.`];
}

/** What the receipts add to the warnings that an import was accepted with. */
export function warningsOf(progress: Progress): string[] {
  const { manifest, receipts } = progress;
  const superseded = progress.sumOf('superseded');
  const large = progress.sumOf('largeChanges');
  const newKeys = progress.sumOf('newKeys');
  const notFound = progress.sumOf('photosNotFound');
  const notFetched = progress.sumOf('photosNotFetched');
  const warnings = [...manifest.warnings];
  if (superseded > 0)
    warnings.push(
      `In ${rowsOf(superseded)}, values were not applied because a later import had already set them.`,
    );
  // An undo takes such a change back, and needs no advice.
  if (large > 0 && !manifest.undoes)
    warnings.push(
      `In ${rowsOf(large)}, a price moves by a factor of five or more, or to 0. Check the decimal mark.`,
    );
  if (newKeys > 0)
    warnings.push(`In ${rowsOf(newKeys)}, what came back has a new ID. The row's own warning says why.`);
  if (notFound > 0)
    warnings.push(
      `In ${rowsOf(notFound)}, names of photos were ignored: the upload has no images, and the product no such photo.`,
    );
  if (notFetched > 0)
    warnings.push(
      `In ${rowsOf(notFetched)}, a photo could not be fetched from its URL. The row's own warning says why.`,
    );
  const ignoredIds = progress.sumOf('ignoredIds');
  if (ignoredIds > 0)
    warnings.push(
      `In ${rowsOf(ignoredIds)}, a new product has the productId of a stored one. To change that one instead, use match=productId.`,
    );
  warnings.push(...keptValues(progress));
  if (receipts.some((receipt) => receipt?.leftLookups))
    warnings.push(
      'The database did not allow some lookup rows to be removed or restored. The log, or "catalog-ingest doctor", says why.',
    );
  if (receipts.some((receipt) => receipt?.hasFailed && receipt.counts.total === 0))
    warnings.push('The work on lookup rows failed. Retry the import to finish it.');
  return warnings;
}
