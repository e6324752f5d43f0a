import type { ImportStatus } from '../shared/imports/status/schemas.js';
import type { Column } from '../shared/files/columns.js';
import type { FieldList } from '../shared/products/field-list.js';
import { ApiError, follow, getJson, newIdempotencyKey } from './api.js';
import { columnMapping } from './column-mapping.js';
import { box, element, fill } from './dom.js';
import type { Child } from './dom.js';
import { withFields } from './fields.js';
import { filePicker } from './file-picker.js';
import type { Picked } from './file-picker.js';
import { rejectedDownload, resultsTable, warningNotices } from './results-table.js';
import { uploadOptions } from './upload-options.js';
import { button, card, countsInUse, errorNotice, figures, heading, progressBar, table } from './widgets.js';

const maxUploadBytes = 100 * 1024 * 1024;

export function uploadView(): Child {
  return [heading('Import a file'), withFields(uploadSteps)];
}

/** Every change runs a dry run. Only a press on the button under its result writes anything. */
function uploadSteps(fields: FieldList): Child {
  const picked: Picked = { images: new Map() };
  const mapped = new Map<string, string>();
  const options = uploadOptions(fields, () => void check());
  const mapping = box('stack');
  const preview = box('stack');
  let latestCheck = 0;

  function send(dryRun: boolean, headers: Record<string, string>): Promise<ImportStatus> {
    const files = [...(picked.file ? [picked.file] : []), ...picked.images.values()];
    if (files.reduce((sum, { size }) => sum + size, 0) > maxUploadBytes) {
      throw new Error(
        'These files hold more than 100 MB. The command line sends any amount: catalog-ingest import FILE --photos FOLDER',
      );
    }
    const body = new FormData();
    if (picked.file) body.append('file', picked.file);
    for (const [path, image] of picked.images) body.append('photo', image, path);
    const query = options.toQuery();
    query.set('dryRun', String(dryRun));
    for (const [column, field] of mapped) query.append('map', `${column}:${field}`);
    return getJson(`/api/imports?${query.toString()}`, { method: 'POST', body, headers });
  }

  async function check(): Promise<void> {
    if (!picked.file) return;
    const thisCheck = ++latestCheck;
    const isCurrent = (): boolean => thisCheck === latestCheck && preview.isConnected;
    fill(preview, card('Dry run', progressBar('Reading the file')));
    try {
      const accepted = await send(true, {});
      if (isCurrent()) showColumns(accepted.columns);
      const status = await follow(accepted, ({ counts }) => {
        if (isCurrent()) fill(preview, card('Dry run', progressBar('Checking', counts)));
        return isCurrent();
      });
      if (status && isCurrent()) fill(preview, dryRunCard(status));
    } catch (error) {
      if (isCurrent()) showRefusal(error);
    }
  }

  function showColumns(columns: Column[]): void {
    const focused = mapping.contains(document.activeElement) ? document.activeElement?.id : undefined;
    const onMap = (column: string, field: string): void => {
      // Any field but a list has one column, so whichever was given it before lets go.
      const hasOneColumn =
        field !== '' && !fields.fields.some(({ name, isList }) => name === field && isList);
      for (const [other, held] of mapped) if (hasOneColumn && held === field) mapped.set(other, '');
      mapped.set(column, field);
      void check();
    };
    fill(mapping, columnMapping(columns, fields, onMap));
    if (focused) document.getElementById(focused)?.focus();
  }

  function showRefusal(error: unknown): void {
    const problem = error instanceof ApiError ? error.problem : {};
    const rows = (problem.errors ?? [])
      .slice(0, 10)
      .map(({ row, line, message }) => [String(line ?? row), message]);
    const mayPass = error instanceof ApiError && (problem.status ?? 500) >= 500;
    const details = [
      rows.length > 0 && table('Errors', ['Line', 'Error'], rows),
      mayPass && box('row', button('Try again', check)),
    ];
    fill(preview, card('This cannot be imported yet', errorNotice(error), details));
    options.reveal(problem.option);
    if (problem.columns) showColumns(problem.columns);
  }

  function dryRunCard(status: ImportStatus): HTMLElement {
    const { inserted, updated, unchanged, rejected } = status.counts;
    const good = inserted + updated + unchanged;
    const key = newIdempotencyKey();
    async function confirm(): Promise<void> {
      start.textContent = 'Uploading…';
      const accepted = await send(false, { 'idempotency-key': key }).finally(
        () => (start.textContent = label),
      );
      location.hash = `#/imports/${accepted.correlationId}`;
    }
    const label = `Import ${good.toLocaleString()} ${good === 1 ? 'row' : 'rows'}`;
    const start = button(label, confirm, 'primary');
    start.disabled = good === 0;

    const errors = rejected > 0 ? resultsTable(status, 5) : undefined;
    void errors?.show('rejected');
    const note = element(
      'p',
      { className: 'muted', role: 'status' },
      'Nothing has been written yet. This is what an import would do.',
    );
    return card(
      'Dry run',
      note,
      figures(countsInUse(status.counts)),
      warningNotices(status),
      errors?.node,
      box('row', start, rejectedDownload(status)),
    );
  }

  const picker = filePicker(fields, picked, (isNewFile) => {
    if (isNewFile) {
      mapped.clear();
      fill(mapping);
    }
    void check();
  });
  return [card(picker, options.node), mapping, preview];
}
