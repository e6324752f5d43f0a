import type { HttpResponseInit } from '@azure/functions';
import type { Accepted } from '../imports/accept/accept.js';
import { Progress } from '../imports/status/progress.js';
import type { ImportStatus } from '../imports/status/schemas.js';
import { firstPage, readStatus, statusOf, statusPath } from '../imports/status/status.js';
import { waitForEnd } from '../imports/status/wait.js';
import { blobNames } from '../imports/stored/blob-names.js';
import { requireManifest } from '../imports/stored/manifest.js';
import { imageTypeOf } from '../files/images/image-format.js';
import { Problem, quote } from '../problem.js';
import { readPhoto } from '../products/read-photo.js';
import type { PhotoSize } from '../products/read-photo.js';
import type { Services } from '../services.js';

export function statusResponse(
  status: number,
  body: ImportStatus,
  headers: Record<string, string> = {},
): HttpResponseInit {
  const isOpen = body.endedAt === null;
  return {
    status,
    jsonBody: body,
    headers: {
      location: statusPath(body.correlationId),
      ...((isOpen || status === 202) && { 'retry-after': '1' }),
      ...headers,
    },
  };
}

/** Waits for up to `wait` seconds for the import to end. */
export async function acceptedResponse(
  services: Services,
  { manifest, isReplay }: Accepted,
  wait: number,
): Promise<HttpResponseInit> {
  const ended = wait > 0 ? await waitForEnd(services, manifest, wait, !isReplay) : undefined;

  // A new import has no receipts yet, so its answer need not wait for the database.
  const status =
    wait > 0 || isReplay
      ? await readStatus(services, manifest, firstPage, ended)
      : await statusOf(services, new Progress(manifest), firstPage);
  return statusResponse(
    ended && !status.isPartial ? 200 : 202,
    status,
    isReplay ? { 'idempotent-replayed': 'true' } : {},
  );
}

export async function photoResponse(
  { catalog, storage, mappings }: Services,
  photoId: string,
  size: PhotoSize,
): Promise<HttpResponseInit> {
  const photo = await readPhoto(catalog, storage.photos, await mappings.current(), photoId, size);
  if (!photo) throw new Problem(404, 'not_found', `There is no photo ${quote(photoId)}. Check the ID.`);
  const name = encodeURIComponent(photo.fileName?.toWellFormed() ?? '').replace(/['()*]/g, '_');
  return {
    body: photo.bytes,
    headers: {
      // Others write to this table too. What is not an image that we know is never handed to a browser to show.
      'content-type': imageTypeOf(photo.bytes) ?? 'application/octet-stream',
      'content-disposition': `inline; filename*=UTF-8''${name}`,
      'cache-control': 'private, max-age=60',
    },
  };
}

export async function previewThumbnailResponse(
  { storage }: Services,
  correlationId: string,
  hash: string,
): Promise<HttpResponseInit> {
  const { manifest } = await requireManifest(storage.blobs, correlationId);
  const blob =
    /^[\da-f]{1,64}$/.test(hash) && (await storage.blobs.get(blobNames.thumbnail(manifest.uploadId, hash)));
  if (!blob)
    throw new Problem(404, 'not_found', 'This import has no such thumbnail. Only previews keep them.');
  return {
    body: blob.bytes,
    headers: {
      'content-type': imageTypeOf(blob.bytes) ?? 'application/octet-stream',
      'cache-control': 'private, max-age=3600',
    },
  };
}
