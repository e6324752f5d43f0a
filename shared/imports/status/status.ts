import { CatalogError, WrongSetting } from '../../database/catalog-error.js';
import type { Services } from '../../services.js';
import { warningsOf } from './import-warnings.js';
import { Progress } from './progress.js';
import { readResults } from './results.js';
import { passes, sumByField } from './result-tools.js';
import type { ResultFilter } from './result-tools.js';
import type { ImportStatus, RowResult } from './schemas.js';
import { deserialise } from '../stored/format.js';
import type { Tally } from '../stored/journal.js';
import { firstRows } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';

export interface Page extends ResultFilter {
  limit: number;
  /** The row after which the page starts. */
  after: number;
}

export const firstPage: Page = { limit: 100, after: 0 };

/** Bounds the work of a filtered page whose rows are thinly spread. A short page still has a `next`. */
const maxChunksRead = 20;
const patienceMs = 5000;

export function statusPath(correlationId: string): string {
  return `/api/imports/${correlationId}`;
}

/** Undefined when the database is too slow to keep a caller waiting. */
async function unlessSlow<Result>(read: Promise<Result>): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<undefined>(
    (resolve) => (timer = setTimeout(() => resolve(undefined), patienceMs)),
  );
  return Promise.race([read, timeout]).finally(() => clearTimeout(timer));
}

/** Undefined when the database is down, or too slow. */
export function unlessDown<Result>(read: Promise<Result>): Promise<Result | undefined> {
  return unlessSlow(read).catch((error: unknown) => {
    if (error instanceof CatalogError) return undefined;
    throw error;
  });
}

/** `known` saves reading the receipts again. */
export async function readStatus(
  services: Services,
  manifest: Manifest,
  page: Page,
  known?: Progress,
): Promise<ImportStatus> {
  let advice: string | undefined;
  try {
    const progress = known ?? (await unlessSlow(Progress.read(services.catalog, manifest)));
    if (progress) return await statusOf(services, progress, page);
  } catch (error) {
    if (!(error instanceof CatalogError)) throw error;
    if (error instanceof WrongSetting) advice = error.advice;
  }
  const status = await statusOf(services, new Progress(manifest), page);
  const warning = advice
    ? `${advice} Until then this shows only what storage knows. No row is lost.`
    : 'The database cannot be reached, so this shows only what storage knows. No row is lost; ask again later.';
  const blockedBy = advice ? { code: 'database_setting', message: advice } : undefined;
  return { ...status, isPartial: true, blockedBy, warnings: [...manifest.warnings, warning] };
}

export async function statusOf(services: Services, progress: Progress, page: Page): Promise<ImportStatus> {
  const { manifest } = progress;
  const warnings = warningsOf(progress);
  // An import that has ended has no pending rows. Without its receipts there is nothing true to list.
  const lacksReceipts = manifest.ended !== undefined && progress.openChunks.length > 0;
  if (lacksReceipts)
    warnings.push(
      "This import's results are not in the database. It ran on another, or on one that has since been restored.",
    );
  const canList = page.limit > 0 && !lacksReceipts;
  const { results, after } = canList
    ? await readPage(services, progress, page)
    : { results: [], after: undefined };

  const filters = (['outcome', 'warning'] as const).map((name) =>
    page[name] ? `&${name}=${page[name]}` : '',
  );
  const query = `limit=${page.limit}&after=${after}${filters.join('')}`;
  const next = after === undefined ? null : `${statusPath(manifest.correlationId)}?${query}`;
  const { columns, options, mapping } = manifest;
  const changes = {
    changedFields: await countChanges(services, progress),
    largeChanges: progress.sumOf('largeChanges'),
  };
  return {
    ...progress.summary,
    warnings,
    ...changes,
    columns,
    options,
    mapping,
    isPartial: false,
    results,
    next,
  };
}

async function countChanges(
  { catalog }: Services,
  { manifest, receipts }: Progress,
): Promise<Record<string, number>> {
  if (!receipts.some((receipt) => receipt?.counts.updated)) return {};
  const tallies = await catalog.listTallies(manifest.uploadId);
  const sums = sumByField(tallies.map((text) => deserialise<Tally>(text, 'tally').fields));
  return Object.fromEntries(sums.sort(([a, many], [b, more]) => more - many || (a < b ? -1 : 1)));
}

/** `after` is where the next page starts, if there can be one. */
async function readPage(
  services: Services,
  progress: Progress,
  { limit, after, outcome, warning }: Page,
): Promise<{ results: RowResult[]; after?: number }> {
  const { manifest } = progress;
  const results: RowResult[] = [];
  let chunksRead = 0;
  for (const [index, first] of firstRows(manifest).entries()) {
    const counts = progress.countsOf(index);
    if (first + counts.total - 1 <= after || counts[outcome ?? 'total'] === 0) continue;
    if (warning === 'large_change' && !progress.receipts[index]?.largeChanges) continue;
    if (results.length === limit || chunksRead++ === maxChunksRead) return { results, after: first - 1 };

    const chunk = await readResults(services, manifest, index, progress.receipts[index] !== undefined);
    for (const result of chunk.results) {
      if (result.row <= after || !passes(result, { outcome, warning })) continue;
      if (results.length === limit) return { results, after: result.row - 1 };
      results.push(result);
    }
  }
  return { results };
}
