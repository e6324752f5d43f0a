import { z } from 'zod';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from '../stored/blob-names.js';
import { deserialise, serialise } from '../stored/format.js';

const windowSchema = z.object({
  checked: z.int().describe('Rows looked at in this run.'),
  count: z.int(),
  ids: z.array(z.int()).describe('The first hundred.'),
  resumeAfter: z.int().nullable().describe('Where the next run goes on; null when this one reached the end.'),
});

export type DriftFindings = z.infer<typeof windowSchema>;

export const reportSchema = z
  .object({
    startedAt: z.iso.datetime(),
    finishedAt: z.iso.datetime(),
    trigger: z.enum(['schedule', 'request', 'start']),
    openImports: z.int(),
    chunksQueued: z.int(),
    importsClosed: z.int(),
    uploadsRemoved: z.int().describe('Uploads that died before they were accepted.'),
    importsExpired: z.int(),
    drift: z
      .object({
        productsWithoutPrimaryPhoto: windowSchema,
        orphanedPhotos: windowSchema,
        identities: z.array(
          z.object({ table: z.string(), code: z.string(), message: z.string(), remedy: z.string() }),
        ),
      })
      .nullable()
      .describe('Reported, never repaired. Null when the database could not be reached.'),
    problems: z.array(z.string()).describe('Steps that did not finish. The next run tries them again.'),
  })
  .meta({ id: 'Reconciliation' });

export type Report = z.infer<typeof reportSchema>;

export async function readLatestReport(blobs: Blobs): Promise<Report | undefined> {
  const blob = await blobs.get(blobNames.report);
  return blob && deserialise<Report>(blob.bytes.toString(), 'report');
}

export async function saveReport(blobs: Blobs, report: Report): Promise<void> {
  await blobs.put(blobNames.report, Buffer.from(serialise(report)));
}
