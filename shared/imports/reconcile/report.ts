import { z } from 'zod';
import { photoIdSchema, productIdSchema } from '../../products/schemas.js';
import type { Id } from '../../values/value-type.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from '../stored/blob-names.js';
import { deserialise, serialise } from '../stored/format.js';

function windowOf(id: z.ZodType<Id>): z.ZodType<DriftFindings> {
  return z.object({
    checked: z.int().describe('Rows looked at in this run.'),
    count: z.int(),
    ids: z.array(id).describe('The first hundred.'),
    resumeAfter: id.nullable().describe('Where the next run goes on; null when this one reached the end.'),
  });
}

export interface DriftFindings {
  checked: number;
  count: number;
  ids: Id[];
  resumeAfter: Id | null;
}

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
        productsWithoutPrimaryPhoto: windowOf(productIdSchema),
        orphanedPhotos: windowOf(photoIdSchema),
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
