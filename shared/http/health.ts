import { z } from 'zod';
import { WrongSetting } from '../database/catalog-error.js';
import { unlessDown } from '../imports/status/status.js';
import type { Log } from '../log.js';
import { Problem, messageOf } from '../problem.js';
import type { Services } from '../services.js';

export const healthSchema = z.object({ status: z.literal('ok') }).meta({ id: 'Health' });

/** Anyone may ask, so the answer says which part is down and only the log says why. */
export async function checkHealth(
  { storage, catalog, mappings }: Services,
  log: Log,
): Promise<z.infer<typeof healthSchema>> {
  async function stateOf(check: Promise<void>): Promise<'up' | 'down' | 'misconfigured'> {
    const answer = check.then(
      () => 'up' as const,
      (error: unknown) => {
        log.warn(`Health check failed: ${JSON.stringify(messageOf(error))}`);
        return error instanceof WrongSetting ? 'misconfigured' : 'down';
      },
    );
    return (await unlessDown(answer)) ?? 'down';
  }
  const [ofStorage, ofDatabase] = await Promise.all([stateOf(storage.prepare()), stateOf(catalog.ping())]);
  if (ofStorage === 'up' && ofDatabase === 'up') return mappings.current().then(() => ({ status: 'ok' }));
  const [part, state] = ofStorage === 'up' ? ['database', ofDatabase] : ['storage', ofStorage];
  const fault = state === 'misconfigured' ? 'is not set up as the settings say' : 'cannot be used';
  throw new Problem(
    503,
    `${part}_unavailable`,
    `The ${part} ${fault}. The log, or "catalog-ingest doctor", says why.`,
  );
}
