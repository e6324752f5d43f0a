import { EventEmitter } from 'node:events';
import type { ReceiptSummary } from '../../database/history.js';
import type { Services } from '../../services.js';
import { Progress } from './progress.js';
import { unlessDown } from './status.js';
import type { Manifest } from '../stored/manifest.js';

/** A worker in this process ends the wait at once. One on another instance is noticed by polling. */
const laneEnds = new EventEmitter().setMaxListeners(0);

const shortestPauseMs = 100;
const longestPauseMs = 1000;
/** Many that wait at once ask less often, or they would hold up the very writes that they wait for. */
const pausePerWaiterMs = 25;

/** With `receipts`, those that wait need not read them. */
export function announceLaneEnd({ uploadId }: Manifest, receipts?: ReceiptSummary[]): void {
  laneEnds.emit(uploadId, receipts);
}

/** Undefined if the import did not end in time. For one that `isNew`, the first look comes after a pause. */
export async function waitForEnd(
  { catalog }: Services,
  manifest: Manifest,
  seconds: number,
  isNew = false,
): Promise<Progress | undefined> {
  const deadline = Date.now() + seconds * 1000;
  let known: ReceiptSummary[] | undefined = isNew ? [] : undefined;
  for (let pause = shortestPauseMs; ; pause *= 1.5) {
    let wake: (receipts?: ReceiptSummary[]) => void = () => undefined;
    const woken = new Promise<ReceiptSummary[] | undefined>((resolve) => (wake = resolve));
    const shared = Math.max(pause, laneEnds.eventNames().length * pausePerWaiterMs);
    const timer = setTimeout(wake, Math.min(shared, longestPauseMs, deadline - Date.now()));
    laneEnds.once(manifest.uploadId, wake);
    try {
      const progress = known
        ? new Progress(manifest, known)
        : await unlessDown(Progress.read(catalog, manifest));
      if (progress?.hasEnded) return progress;
      if (Date.now() >= deadline) return undefined;
      known = await woken;
    } finally {
      clearTimeout(timer);
      laneEnds.off(manifest.uploadId, wake);
    }
  }
}
