import { z } from 'zod';
import { unlessDown } from '../imports/status.js';
import type { Log } from '../log.js';
import { Problem, messageOf } from '../problem.js';
import type { Services } from '../services.js';

export const healthSchema = z.object({ status: z.literal('ok') }).meta({ id: 'Health' });

/** Anyone may ask, so the answer says which part is down and only the log says why. */
export async function checkHealth(
  { storage, catalog }: Services,
  log: Log,
): Promise<z.infer<typeof healthSchema>> {
  async function isUp(check: Promise<void>): Promise<boolean> {
    const answer = check.then(
      () => true,
      (error: unknown) => void log.warn(`Health check failed: ${JSON.stringify(messageOf(error))}`),
    );
    return (await unlessDown(answer)) ?? false;
  }
  const [isStorageUp, isDatabaseUp] = await Promise.all([isUp(storage.prepare()), isUp(catalog.ping())]);
  if (isStorageUp && isDatabaseUp) return { status: 'ok' };
  const part = isStorageUp ? 'database' : 'storage';
  throw new Problem(
    503,
    `${part}_unavailable`,
    `The ${part} cannot be used. The log, or "catalog-ingest doctor", says why.`,
  );
}
