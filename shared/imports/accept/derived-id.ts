import { createHmac, randomBytes } from 'node:crypto';
import { once } from '../../once.js';
import type { Blobs } from '../../storage/blobs.js';
import { blobNames } from '../stored/blob-names.js';
import { deserialise, serialise } from '../stored/format.js';

const secrets = new WeakMap<Blobs, () => Promise<string>>();

/** The first instance to ask creates the secret. All others read that one. */
async function readSecret(blobs: Blobs): Promise<string> {
  const stored = await blobs.get(blobNames.idSecret);
  if (stored) return deserialise<{ secret: string }>(stored.bytes.toString(), 'secret').secret;
  await blobs.putIf(
    blobNames.idSecret,
    Buffer.from(serialise({ secret: randomBytes(32).toString('hex') })),
    undefined,
  );
  return readSecret(blobs);
}

/** A correlation ID that is the same for the same parts on every instance, and cannot be guessed from them. */
export async function derivedId(blobs: Blobs, ...parts: (string | number)[]): Promise<string> {
  const secret = secrets.get(blobs) ?? once(() => readSecret(blobs));
  secrets.set(blobs, secret);
  const hex = createHmac('sha256', await secret())
    .update(JSON.stringify(parts))
    .digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-a${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
