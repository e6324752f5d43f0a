import type { ImportStatus, Outcome, RowResult } from '../shared/imports/status/schemas.js';
import { importPath, saveAs } from './api.js';
import { box } from './dom.js';
import type { Child } from './dom.js';
import { pager } from './pager.js';
import type { Pager } from './pager.js';
import { productHash } from './product-card.js';
import { badge, button, empty, link, notice, table } from './widgets.js';

function resultCells({
  row,
  line,
  outcome,
  productId,
  productNumber,
  errors = [],
  warnings = [],
}: RowResult): Child[] {
  const remarks = [...errors, ...warnings].map(({ message }) => box('', message));
  const id =
    productId !== undefined &&
    (outcome === 'deleted' ? String(productId) : link(productHash(productId), String(productId)));
  return [String(line ?? row), badge(outcome), id, remarks.length > 0 ? remarks : productNumber];
}

export function resultsTable(
  { correlationId }: ImportStatus,
  pageSize: number,
): Pager & { show(outcome: Outcome | ''): Promise<void> } {
  const pages = pager<ImportStatus>(({ results }) => {
    if (results.length === 0) return empty('No such rows.');
    const headers = [results[0]?.line ? 'Line' : 'Row', 'Outcome', 'ID', 'Details'];
    const hasIds = results.some(({ productId }) => productId !== undefined);
    const shown = <Item>(cells: Item[]): Item[] =>
      cells.filter((_cell, index) => hasIds || headers[index] !== 'ID');
    return table(
      'Rows',
      shown(headers),
      results.map((result) => shown(resultCells(result))),
    );
  });
  return {
    ...pages,
    show: (outcome) => pages.open(`${importPath(correlationId)}?limit=${pageSize}&outcome=${outcome}`),
  };
}

export function rejectedDownload({ correlationId, counts }: ImportStatus): Child {
  return (
    counts.rejected > 0 &&
    button('Download rejected rows', () =>
      saveAs(`${importPath(correlationId)}/rejected.csv`, 'rejected.csv'),
    )
  );
}

export function warningNotices({ warnings = [] }: { warnings?: string[] }): Child {
  return warnings.map((warning) => notice('warning', warning));
}
