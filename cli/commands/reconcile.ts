import type { DriftFindings, Report } from '../../shared/imports/reconcile/report.js';
import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import { exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { print, printJson } from '../output.js';

export async function reconcileNow({ url, json }: RemoteOptions): Promise<ExitCode> {
  const report = await new ApiClient(url).json<Report>('/api/reconciliations', { method: 'POST' });
  if (json) printJson(report);
  else print(...describe(report));
  return report.problems.length > 0 ? exitCodes.findings : exitCodes.ok;
}

function describe({ drift, problems, ...done }: Report): string[] {
  const found = (what: string, { count, ids }: DriftFindings): string =>
    `${what}: ${count}${count > 0 ? ` (IDs ${ids.slice(0, 10).join(', ')}${count > 10 ? ', …' : ''})` : ''}`;
  const driftLines = drift && [
    found('Products with no primary photo', drift.productsWithoutPrimaryPhoto),
    found('Photos of no product', drift.orphanedPhotos),
    ...drift.identities.map(({ message, remedy }) => `${message} ${remedy}`),
  ];
  return [
    `Open imports: ${done.openImports}. Chunks queued: ${done.chunksQueued}. Imports closed: ${done.importsClosed}.`,
    `Dead uploads removed: ${done.uploadsRemoved}. Imports expired: ${done.importsExpired}.`,
    ...(driftLines ?? []),
    ...problems,
  ];
}
