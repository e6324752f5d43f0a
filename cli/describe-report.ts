import { variantNote } from '../shared/files/shops/shop.js';
import { describeChange } from '../shared/imports/status/describe-change.js';
import { hasWarning } from '../shared/imports/status/result-tools.js';
import { outcomes } from '../shared/imports/status/schemas.js';
import type { RowResult } from '../shared/imports/status/schemas.js';
import type { ImportReport, Samples } from './import-report.js';

const maxChangeLength = 160;

export function describeReport(report: ImportReport, { firstErrors, firstChanges }: Samples): string[] {
  const { counts, warnings, columns, shop, error } = report;
  const ignored = columns
    .filter(({ field, note }) => !field && note !== variantNote)
    .map(({ column }) => column);
  return [
    titleOf(report),
    error?.message ?? countsOf(report),
    ...(shop ? [`Read as an export of: ${shop}`] : []),
    ...(ignored.length > 0 ? [`Ignored columns: ${ignored.join(', ')}`] : []),
    ...changesOf(report, firstChanges),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(firstChanges.length > 0 && firstErrors.length > 0 ? ['Errors:'] : []),
    ...firstErrors.flatMap((result) =>
      (result.errors ?? []).map(({ message }) => `  ${placeOf(result)}: ${message}`),
    ),
    ...more(counts.rejected + counts.failed - firstErrors.length),
    ...undoAdvice(report),
  ];
}

function titleOf({ correlationIds, state, dryRun, undoes }: ImportReport): string {
  const kind = dryRun ? 'Dry run' : 'Import';
  return `${kind} ${correlationIds.join(', ')}${undoes ? `, the undo of ${undoes}` : ''}: ${state}`;
}

function countsOf({ counts, dryRun, undoes }: ImportReport): string {
  if (undoes && counts.total === 0) return 'That import changed no product.';
  const parts = outcomes
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${counts[outcome]} ${outcome}`);
  const rows = `${counts.total} ${counts.total === 1 ? 'row' : 'rows'}`;
  return `${rows}: ${parts.join(', ')}${dryRun ? '. Nothing was written.' : ''}`;
}

function changesOf({ changedFields, counts }: ImportReport, shown: RowResult[]): string[] {
  if (shown.length === 0) return [];
  const fields = Object.entries(changedFields).map(([field, count]) => `${field} in ${count}`);
  return [`Changes: ${fields.join(', ')}`, ...shown.map(changeLine), ...more(counts.updated - shown.length)];
}

function changeLine(result: RowResult): string {
  const { productNumber, productId, changes = [] } = result;
  const described = changes.map((change) => shortened(describeChange(change))).join('; ');
  const flag = hasWarning(result, 'large_change') ? ' (large)' : '';
  return `  ${placeOf(result)}, ${productNumber ?? `product ${productId}`}: ${described}${flag}`;
}

function shortened(text: string): string {
  return text.length > maxChangeLength ? `${text.slice(0, maxChangeLength).toWellFormed()}…` : text;
}

function placeOf({ row, line }: RowResult): string {
  return line ? `line ${line}` : `row ${row}`;
}

function more(count: number): string[] {
  return count > 0 ? [`  … and ${count} more. --out FILE writes them all.`] : [];
}

/** Only where something may have been lost. Parts are taken back from the last to the first. */
function undoAdvice({ correlationIds, dryRun, undoes, counts, largeChanges }: ImportReport): string[] {
  if (dryRun || undoes || counts.pending > 0 || !(counts.deleted > 0 || largeChanges > 0)) return [];
  const commands = correlationIds.toReversed().map((id) => `catalog-ingest undo ${id}`);
  return [`To take it back: ${commands.join('; ')}`];
}
