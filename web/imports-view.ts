import type { DriftFindings, Report } from '../shared/imports/reconcile/report.js';
import type { ImportList, ImportSummary } from '../shared/imports/status/schemas.js';
import { ApiError, getJson, pause, request } from './api.js';
import { box, element } from './dom.js';
import type { Child } from './dom.js';
import { importActions, titleOf } from './import-actions.js';
import { pager } from './pager.js';
import type { Pager } from './pager.js';
import { warningNotices } from './results-table.js';
import {
  badge,
  button,
  card,
  countsInUse,
  empty,
  figures,
  heading,
  link,
  load,
  notice,
  table,
  when,
} from './widgets.js';

export function importsView(): Child {
  let hasOpenImports = false;
  const pages: Pager = pager<ImportList>((list) => {
    hasOpenImports = list.items.some(({ endedAt }) => !endedAt);
    const rows = list.items.map((summary) => [
      ...summaryCells(summary),
      importActions(summary, () => pages.refresh()),
    ]);
    const none = empty('No imports yet. ', link('#/upload', 'Import a file'), '.');
    return [
      warningNotices(list),
      rows.length > 0 ? box('stacks', table('Imports', ['Import', 'State', 'Rows', 'Action'], rows)) : none,
    ];
  });

  async function keepFresh(): Promise<void> {
    await pages.open('/api/imports?limit=10');
    while (pages.node.isConnected) {
      await pause(2000);
      // A refresh would take the focus from someone who is using the table by keyboard.
      if (hasOpenImports && !pages.node.querySelector('table :focus-visible')) await pages.refresh();
    }
  }
  void keepFresh();
  return [heading('Imports'), card(pages.node), reconciliationCard()];
}

function summaryCells(summary: ImportSummary): Child[] {
  const outcomes = Object.entries(countsInUse(summary.counts)).slice(1);
  const detail = element('small', {}, `${when(summary.acceptedAt)}${summary.dryRun ? ' · dry run' : ''}`);
  return [
    [box('', link(`#/imports/${summary.correlationId}`, titleOf(summary))), detail],
    badge(summary.state),
    summary.error?.message ??
      outcomes
        .map(([outcome, count]) => `${count.toLocaleString()} ${summary.dryRun ? 'would be ' : ''}${outcome}`)
        .join(', '),
  ];
}

function reconciliationCard(): HTMLElement {
  const content = box('stack');
  const show = (): Promise<void> =>
    load(content, () =>
      getJson<Report>('/api/reconciliations/latest').then(describeReport, (error: unknown) => {
        if (error instanceof ApiError && error.problem.status === 404) return empty('None has run yet.');
        throw error;
      }),
    );
  void show();
  const run = button('Run now', () => request('/api/reconciliations', { method: 'POST' }).then(show));
  return card(box('row spread', element('h2', {}, 'Last reconciliation'), run), content);
}

function describeReport({ finishedAt, drift, problems, ...done }: Report): Child {
  const found = (what: string, { count, ids }: DriftFindings): string[] =>
    count > 0 ? [`${what}: ${count}, such as ID ${ids.slice(0, 5).join(', ')}.`] : [];
  const findings = drift && [
    ...found('Products with no primary photo', drift.productsWithoutPrimaryPhoto),
    ...found('Photos of no product', drift.orphanedPhotos),
    ...drift.identities.map(({ message, remedy }) => `${message} ${remedy}`),
  ];
  return [
    element('small', {}, when(finishedAt)),
    figures({
      'open imports': done.openImports,
      'chunks queued': done.chunksQueued,
      'dead uploads removed': done.uploadsRemoved,
      'imports expired': done.importsExpired,
    }),
    problems.map((problem) => notice('error', problem)),
    findings?.length === 0
      ? notice('success', 'No drift was found in the catalog.')
      : warningNotices({ warnings: findings ?? [] }),
  ];
}
