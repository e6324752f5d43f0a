import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import type { ExitCode } from '../exit.js';
import { presentReport, reportOf } from '../import-report.js';
import { checkOutput } from '../output-file.js';

export async function showStatus(
  correlationId: string,
  flags: RemoteOptions & { wait?: boolean; out?: string },
): Promise<ExitCode> {
  if (flags.out) await checkOutput(flags.out);
  const api = new ApiClient(flags.url);
  const status = await (flags.wait ? api.waitForEnd(correlationId, 'Importing') : api.status(correlationId));
  return presentReport(reportOf(api, status), flags);
}
