import type { ShopName } from '../shared/files/shops/shop.js';
import { resultLines, resultsHeader } from '../shared/imports/status/results-csv.js';
import type { ImportStatus, RowResult } from '../shared/imports/status/schemas.js';
import type { ApiClient, ResultQuery } from './api-client.js';
import { describeReport } from './describe-report.js';
import { exitCodes } from './exit.js';
import type { ExitCode } from './exit.js';
import { writeOutput } from './output-file.js';
import { print, printJson, progressBar } from './output.js';

type Overview = 'state' | 'mode' | 'undoes' | 'dryRun' | 'counts' | 'changedFields' | 'largeChanges';

/** One import, or several that together were one file. */
export interface ImportReport extends Pick<
  ImportStatus,
  Overview | 'warnings' | 'columns' | 'mapping' | 'error'
> {
  correlationIds: string[];
  shop?: ShopName;
  pages(filter?: ResultQuery): AsyncIterable<RowResult[]> | Iterable<RowResult[]>;
}

export interface Samples {
  firstErrors: RowResult[];
  /** Those with a large change come first. */
  firstChanges: RowResult[];
}

const maxRowsShown = 10;

/** A service of release 0.3.0 or earlier does not count changes. */
export function reportOf(api: ApiClient, status: ImportStatus): ImportReport {
  const { correlationId, changedFields = {}, largeChanges = 0 } = status;
  const { state, mode, undoes, dryRun, counts, warnings, columns, mapping, error } = status;
  return {
    correlationIds: [correlationId],
    state,
    mode,
    undoes,
    dryRun,
    counts,
    changedFields,
    largeChanges,
    warnings,
    columns,
    shop: status.source?.shop,
    mapping,
    error,
    pages: (filter) => api.results(correlationId, filter),
  };
}

export async function presentReport(
  report: ImportReport,
  { json, out }: { json?: boolean; out?: string },
): Promise<ExitCode> {
  progressBar.clear();
  const samples = await samplesOf(report);
  if (out) await writeOutput(out, csvOf(report));
  if (json) printJson({ correlationId: report.correlationIds[0], ...report, ...samples });
  else print(...describeReport(report, samples), ...(out ? [`Each row's result is in ${out}.`] : []));
  const { rejected, failed, canceled } = report.counts;
  return rejected + failed + canceled > 0 || report.error ? exitCodes.findings : exitCodes.ok;
}

async function* csvOf(report: ImportReport): AsyncGenerator<string> {
  const isMapped = report.mapping !== undefined;
  yield resultsHeader(isMapped);
  for await (const page of report.pages()) yield resultLines(page, isMapped);
}

async function samplesOf(report: ImportReport): Promise<Samples> {
  async function first(count: number, filter: ResultQuery): Promise<RowResult[]> {
    const found: RowResult[] = [];
    if (count === 0) return found;
    for await (const page of report.pages({ ...filter, limit: maxRowsShown })) {
      if (found.push(...page.slice(0, maxRowsShown)) >= Math.min(count, maxRowsShown)) break;
    }
    return found;
  }

  const { counts, largeChanges } = report;
  const rejected = await first(counts.rejected, { outcome: 'rejected' });
  const failed = await first(counts.failed, { outcome: 'failed' });
  const large = await first(largeChanges, { warning: 'large_change' });
  const updated = await first(counts.updated, { outcome: 'updated' });
  const others = updated.filter(({ row, changes }) => changes && !large.some((each) => each.row === row));
  return {
    firstErrors: [...rejected, ...failed].sort((a, b) => a.row - b.row).slice(0, maxRowsShown),
    firstChanges: [...large, ...others].slice(0, maxRowsShown),
  };
}
