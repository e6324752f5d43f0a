import type { ImportSummary } from '../shared/imports/status/schemas.js';
import { importPath, request } from './api.js';
import type { Child } from './dom.js';
import { button } from './widgets.js';

export function titleOf({ source, undoes }: ImportSummary): string {
  if (!source) return undoes ? 'Undo of an import' : 'Queue message';
  return (
    source.fileName ?? (source.format === 'form' ? 'One product' : `${source.format.toUpperCase()} upload`)
  );
}

export function importActions(
  { correlationId, endedAt, counts }: ImportSummary,
  onDone: () => unknown,
): Child {
  const post = (action: string) => async (): Promise<void> => {
    await request(`${importPath(correlationId)}/${action}`, { method: 'POST' });
    onDone();
  };
  if (!endedAt) return button('Cancel', post('cancel'));
  return counts.failed > 0 && button('Retry failed rows', post('retry'));
}
