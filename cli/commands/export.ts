import { pipeline } from 'node:stream/promises';
import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import { CommandError, exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { checkOutput, writeOutput } from '../output-file.js';
import { print, printJson } from '../output.js';

interface ExportFlags extends RemoteOptions {
  format?: string;
  versions?: boolean;
  out?: string;
}

export async function exportProducts({
  url,
  json,
  format,
  versions = false,
  out,
}: ExportFlags): Promise<ExitCode> {
  if (out) await checkOutput(out);
  const wantsJson = out ? /\.(ndjson|jsonl)$/i.test(out) : json;
  const query = new URLSearchParams({
    format: format ?? (wantsJson ? 'ndjson' : 'csv'),
    versions: String(versions),
  });
  const { body } = await new ApiClient(url).request(`/api/export?${query.toString()}`);
  if (!out) {
    await pipeline(piecesOf(body), process.stdout, { end: false });
    return exitCodes.ok;
  }

  await writeOutput(out, piecesOf(body));
  if (json) printJson({ out });
  else print(`The catalog is in ${out}.`);
  return exitCodes.ok;
}

async function* piecesOf(body: Response['body']): AsyncGenerator<Uint8Array> {
  try {
    for await (const piece of body ?? []) yield piece;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new CommandError(
      exitCodes.unavailable,
      'The export broke off before its end. Run the command again.',
    );
  }
}
