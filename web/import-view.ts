import type { ImportStatus, Outcome } from '../shared/imports/status/schemas.js';
import { follow, getJson, importPath, saveAs } from './api.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';
import { importActions, titleOf } from './import-actions.js';
import { rejectedDownload, resultsTable, warningNotices } from './results-table.js';
import {
  badge,
  button,
  card,
  countsInUse,
  field,
  figures,
  heading,
  load,
  notice,
  progressBar,
  select,
  when,
} from './widgets.js';

export function importView(correlationId: string): Child {
  const content = box('stack');

  function show(): Promise<void> {
    return load(content, async () => {
      const first = await getJson<ImportStatus>(`${importPath(correlationId)}?limit=0`);
      // The button stays in place while the figures change, so that it keeps the focus.
      const live = box('stack');
      if (!first.endedAt)
        fill(
          content,
          card(
            live,
            box(
              'row',
              importActions(first, () => undefined),
            ),
          ),
        );
      const status = await follow(first, (running) => {
        fill(live, overview(running), progressBar('Importing', running.counts));
        return content.isConnected;
      });
      return (
        status && [
          card(overview(status), box('row', importActions(status, show), downloads(status))),
          rowsCard(status),
        ]
      );
    });
  }

  void show();
  return [heading('Import'), content];
}

function overview(status: ImportStatus): Child {
  const facts = [
    when(status.acceptedAt),
    status.mode,
    status.dryRun && 'dry run: nothing is written',
    status.correlationId,
  ];
  return [
    box('row', element('h2', {}, titleOf(status)), badge(status.state)),
    element('small', {}, facts.filter(Boolean).join(' · ')),
    status.error ? notice('error', status.error.message) : figures(countsInUse(status.counts)),
    warningNotices(status),
  ];
}

function downloads(status: ImportStatus): Child {
  const results = button('Download all results', () =>
    saveAs(`${importPath(status.correlationId)}/results.csv`, 'results.csv'),
  );
  return status.counts.total > 0 && [results, rejectedDownload(status)];
}

function rowsCard(status: ImportStatus): Child {
  const { total, ...outcomes } = status.counts;
  if (total === 0) return undefined;
  const present = Object.entries(outcomes).filter(([, count]) => count > 0);
  const choices = {
    '': 'All rows',
    ...Object.fromEntries(present.map(([outcome, count]) => [outcome, `${outcome} (${count})`])),
  };
  const filter = select(choices, outcomes.rejected > 0 ? 'rejected' : '');
  const rows = resultsTable(status, 25);
  const showRows = (): void => void rows.show(filter.value as Outcome | '');
  filter.onchange = showRows;
  showRows();
  return card(box('row', field('Show', filter)), rows.node);
}
