import { resultLines, resultsHeader } from '../shared/imports/status/results-csv.js';
import { outcomes } from '../shared/imports/status/schemas.js';
import type { ImportStatus, Outcome, RowResult } from '../shared/imports/status/schemas.js';
import type { ApiClient } from './api-client.js';
import { exitCodes } from './exit.js';
import type { ExitCode } from './exit.js';
import { writeOutput } from './output-file.js';
import { print, printJson, progressBar } from './output.js';

/** One import, or several that together were one file. */
export interface ImportReport extends Pick<
  ImportStatus,
  'state' | 'dryRun' | 'counts' | 'warnings' | 'columns' | 'mapping' | 'error'
> {
  correlationIds: string[];
  pages(outcome?: Outcome): AsyncIterable<RowResult[]> | Iterable<RowResult[]>;
}

const maxErrorsShown = 10;

export function reportOf(api: ApiClient, status: ImportStatus): ImportReport {
  const { correlationId, state, dryRun, counts, warnings, columns, mapping, error } = status;
  const pages: ImportReport['pages'] = (outcome) => api.results(correlationId, outcome);
  return { correlationIds: [correlationId], state, dryRun, counts, warnings, columns, mapping, error, pages };
}

export async function presentReport(
  report: ImportReport,
  { json, out }: { json?: boolean; out?: string },
): Promise<ExitCode> {
  progressBar.clear();
  const firstErrors = await findFirstErrors(report);
  if (out) await writeOutput(out, csvOf(report));
  if (json) printJson({ correlationId: report.correlationIds[0], ...report, firstErrors });
  else print(...describe(report, firstErrors), ...(out ? [`Each row's result is in ${out}.`] : []));
  const { rejected, failed, canceled } = report.counts;
  return rejected + failed + canceled > 0 || report.error ? exitCodes.findings : exitCodes.ok;
}

async function* csvOf(report: ImportReport): AsyncGenerator<string> {
  const isMapped = report.mapping !== undefined;
  yield resultsHeader(isMapped);
  for await (const page of report.pages()) yield resultLines(page, isMapped);
}

async function findFirstErrors(report: ImportReport): Promise<RowResult[]> {
  const found: RowResult[] = [];
  for (const outcome of (['rejected', 'failed'] as const).filter((kind) => report.counts[kind] > 0)) {
    for await (const page of report.pages(outcome)) {
      if (found.push(...page.slice(0, maxErrorsShown)) >= maxErrorsShown) break;
    }
  }
  return found.sort((a, b) => a.row - b.row).slice(0, maxErrorsShown);
}

function describe(
  { correlationIds, state, dryRun, counts, warnings, columns, error }: ImportReport,
  firstErrors: RowResult[],
): string[] {
  const parts = outcomes
    .filter((outcome) => counts[outcome] > 0)
    .map((outcome) => `${counts[outcome]} ${outcome}`);
  const ignored = columns.filter(({ field }) => !field).map(({ column }) => column);
  const notShown = counts.rejected + counts.failed - firstErrors.length;
  return [
    `${dryRun ? 'Dry run' : 'Import'} ${correlationIds.join(', ')}: ${state}`,
    error?.message ??
      `${counts.total} ${counts.total === 1 ? 'row' : 'rows'}: ${parts.join(', ')}${dryRun ? '. Nothing was written.' : ''}`,
    ...(ignored.length > 0 ? [`Ignored columns: ${ignored.join(', ')}`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...firstErrors.flatMap(({ row, line, errors = [] }) =>
      errors.map(({ message }) => `  ${line ? `line ${line}` : `row ${row}`}: ${message}`),
    ),
    ...(notShown > 0 ? [`  … and ${notShown} more. --out FILE writes them all.`] : []),
  ];
}
