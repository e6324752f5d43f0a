import { randomUUID } from 'node:crypto';
import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import type { ExitCode } from '../exit.js';
import { presentReport, reportOf } from '../import-report.js';
import { checkOutput } from '../output-file.js';
import { sentFrom } from '../send-upload.js';

export interface UndoFlags extends RemoteOptions {
  dryRun?: boolean;
  again?: boolean;
  out?: string;
}

export async function undo(correlationId: string, flags: UndoFlags): Promise<ExitCode> {
  const { dryRun = false, again = false } = flags;
  if (flags.out) await checkOutput(flags.out);
  const api = new ApiClient(flags.url);
  const path = `/api/imports/${encodeURIComponent(correlationId)}/undo?dryRun=${dryRun}&again=${again}`;
  const sent = await sentFrom(
    await api.request(path, { method: 'POST', headers: { 'idempotency-key': randomUUID() } }),
  );
  const report = reportOf(api, await api.waitForEnd(sent.correlationId, 'Undoing'));
  if (sent.isReplay && !dryRun && !again)
    report.warnings.push(
      'This import was undone before, and these are the results of then. --again tries its rows anew.',
    );
  return presentReport(report, flags);
}
