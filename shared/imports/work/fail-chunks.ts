import type { Services } from '../../services.js';
import { abandonChunks } from '../cancel-and-retry.js';
import { Progress } from '../status/progress.js';
import { runOrder } from '../stored/manifest.js';
import type { Manifest } from '../stored/manifest.js';

export function failChunks(
  services: Services,
  manifest: Manifest,
  chunks: number[],
  code: string,
  cause: string,
): Promise<void> {
  const message = `${cause} Nothing of this row was written. Retry the import when the cause is mended.`;
  return abandonChunks(services, manifest, chunks, {
    outcome: 'failed',
    errors: [{ field: null, code, message }],
  });
}

/**
 * Where order matters, a row may need what an earlier one does, and would be rejected for good without it.
 * So all that follows a failed chunk fails too, and a retry runs them in their order. Says whether that was so.
 */
export async function failIfEarlierFailed(
  services: Services,
  manifest: Manifest,
  chunk: number,
): Promise<boolean> {
  const { isOrdered = manifest.lanes === 1 } = manifest;
  const order = runOrder(manifest);
  const earlier = order.slice(0, order.indexOf(chunk));
  if (!isOrdered || earlier.length === 0) return false;
  const progress = await Progress.read(services.catalog, manifest);
  if (!earlier.some((each) => progress.hasFailed(each))) return false;

  const rest = progress.openChunks.filter((open) => !earlier.includes(open));
  await failChunks(
    services,
    manifest,
    rest,
    'earlier_failure',
    'Earlier rows failed, and this one may depend on them.',
  );
  return true;
}
