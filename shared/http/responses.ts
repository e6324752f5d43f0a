import type { HttpResponseInit } from '@azure/functions';
import type { ImportStatus } from '../imports/status/schemas.js';
import { statusPath } from '../imports/status/status.js';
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
