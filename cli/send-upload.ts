import { createHash } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import type { ImportStatus } from '../shared/imports/status/schemas.js';
import type { ApiClient } from './api-client.js';

export interface OutgoingUpload {
  file: Blob;
  fileName: string;
  photos: { name: string; path: string }[];
  query: URLSearchParams;
}

export interface Sent {
  correlationId: string;
  isReplay: boolean;
}

/** The key is made from the content and `salt`, so that sending the same again can never import it twice. */
export async function sendUpload(
  api: ApiClient,
  { file, fileName, photos, query }: OutgoingUpload,
  salt: string,
): Promise<Sent> {
  const body = new FormData();
  body.append('file', file, fileName);
  for (const { name, path } of photos) body.append('photo', await openAsBlob(path), name);

  const key = createHash('sha256').update(
    JSON.stringify([salt, query.toString(), photos.map(({ name }) => name)]),
  );
  for (const [, part] of body) {
    key.update(`\n${(part as Blob).size}\n`);
    for await (const piece of (part as Blob).stream()) key.update(piece as Uint8Array);
  }
  const headers = { 'idempotency-key': key.digest('hex') };
  return sentFrom(await api.request(`/api/imports?${query.toString()}`, { method: 'POST', body, headers }));
}

export async function sentFrom(response: Response): Promise<Sent> {
  const { correlationId } = (await response.json()) as ImportStatus;
  return { correlationId, isReplay: response.headers.has('idempotent-replayed') };
}
