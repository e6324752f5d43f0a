import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import type { ExitCode } from '../exit.js';
import { presentReport, reportOf } from '../import-report.js';

export async function showStatus(
  correlationId: string,
  flags: RemoteOptions & { wait?: boolean; out?: string },
): Promise<ExitCode> {
  const api = new ApiClient(flags.url);
  const status = await (flags.wait ? api.waitForEnd(correlationId, 'Importing') : api.status(correlationId));
  return presentReport(reportOf(api, status), flags);
}
