import { setTimeout as sleep } from 'node:timers/promises';
import { MappingError } from '../mapping/mapping-error.js';
import { messageOf } from '../problem.js';
import type { Mappings } from './mappings.js';

/** Azure gives an app 30 seconds to start. With an earlier result to go on, the refresh may finish later. */
const patienceMs = { first: 20_000, later: 5000 };

/**
 * Stops the start for a mapping that has never fitted the database. A database that is down does not, and neither
 * does a schema that has changed since: uploads can wait for both.
 */
export async function checkMappingAtStart(
  mappings: Mappings,
  warn: (message: string) => void,
): Promise<void> {
  const hasFitted = await mappings.hasFittedBefore().catch(() => false);
  try {
    await Promise.race([
      mappings.refresh(),
      sleep(patienceMs[hasFitted ? 'later' : 'first'], undefined, { ref: false }),
    ]);
  } catch (error) {
    if (error instanceof MappingError && !hasFitted) throw error;
    warn(
      `The mapping could not be refreshed, so its last result stays in use, if it has one. ${messageOf(error)}`,
    );
  }
}
