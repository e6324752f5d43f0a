import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import { exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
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
  const wantsJson = out ? /\.(ndjson|jsonl)$/i.test(out) : json;
  const query = new URLSearchParams({
    format: format ?? (wantsJson ? 'ndjson' : 'csv'),
    versions: String(versions),
  });
  const { body } = await new ApiClient(url).request(`/api/export?${query.toString()}`);
  if (!out) {
    await pipeline(body ?? [], process.stdout, { end: false });
    return exitCodes.ok;
  }

  // A download that breaks off must not pass for a whole catalog.
  const unfinished = `${out}.part`;
  try {
    await pipeline(body ?? [], createWriteStream(unfinished));
    await rename(unfinished, out);
  } finally {
    await rm(unfinished, { force: true });
  }
  if (json) printJson({ out });
  else print(`The catalog is in ${out}.`);
  return exitCodes.ok;
}
