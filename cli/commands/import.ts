import { randomUUID } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { parseOptions } from '../../shared/files/options.js';
import type { Options } from '../../shared/files/options.js';
import { ApiClient } from '../api-client.js';
import type { RemoteOptions } from '../api-client.js';
import { CommandError, exitCodes } from '../exit.js';
import type { ExitCode } from '../exit.js';
import { importInParts } from '../import-in-parts.js';
import { presentReport, reportOf } from '../import-report.js';
import type { ImportReport } from '../import-report.js';
import { checkOutput } from '../output-file.js';
import { progressBar } from '../output.js';
import { listImages } from '../photo-folder.js';
import { sendUpload } from '../send-upload.js';
import type { OutgoingUpload, Sent } from '../send-upload.js';
import { maxPartBytes, maxPartImages } from '../split-file.js';

export interface ImportFlags extends RemoteOptions, Partial<Omit<Options, 'mode'>> {
  photos?: string;
  upsert?: boolean;
  delete?: boolean;
  again?: boolean;
  out?: string;
}

export async function importFile(path: string, flags: ImportFlags): Promise<ExitCode> {
  const { url, json, out, photos, upsert, delete: deletes, again, ...given } = flags;
  const mode = deletes ? 'delete' : upsert ? 'upsert' : 'insert';
  if (given.match && mode === 'insert')
    throw new CommandError(
      exitCodes.refused,
      '--match finds stored products, so it needs --upsert or --delete.',
    );
  const options = parseOptions({ ...given, mode });
  const api = new ApiClient(url);
  const stats = await stat(path);
  if (!stats.isFile())
    throw new CommandError(
      exitCodes.refused,
      `${path} is not a file. A folder of images goes after --photos.`,
    );
  const images = photos ? await listImages(photos) : [];
  if (out) await checkOutput(out, [path, ...images.map((image) => image.path)]);

  // Running an insert again shows its first result. Anything else is meant for the catalog as it is now.
  const salt = again || mode !== 'insert' || options.dryRun ? randomUUID() : '';
  let wasReplayed = false;
  async function send(upload: OutgoingUpload): Promise<Sent> {
    const sent = await sendUpload(api, upload, salt);
    wasReplayed ||= sent.isReplay;
    return sent;
  }

  let report: ImportReport;
  if (
    images.reduce((sum, { size }) => sum + size, stats.size) > maxPartBytes ||
    images.length > maxPartImages
  ) {
    report = await importInParts({ api, path, images, options, send });
  } else {
    progressBar.show('Uploading');
    const { correlationId } = await send({
      file: await openAsBlob(path),
      fileName: basename(path),
      photos: images,
      query: toQuery(options),
    });
    report = reportOf(api, await api.waitForEnd(correlationId, 'Importing'));
  }
  if (wasReplayed && !salt)
    report.warnings.push('This was sent before, and these are the results of then. --again imports it anew.');
  return presentReport(report, { json, out });
}

function toQuery(options: Options): URLSearchParams {
  const query = new URLSearchParams();
  for (const [name, values] of Object.entries(options)) {
    for (const value of [values ?? []].flat()) query.append(name, String(value));
  }
  return query;
}
