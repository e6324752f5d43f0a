import { EventEmitter } from 'node:events';
import type { Services } from '../../services.js';
import { Progress } from './progress.js';
import { unlessDown } from './status.js';
import type { Manifest } from '../stored/manifest.js';

/** A worker in this process ends the wait at once. One on another instance is noticed by polling. */
const laneEnds = new EventEmitter().setMaxListeners(0);

export function announceLaneEnd({ uploadId }: Manifest): void {
  laneEnds.emit(uploadId);
}

/** Says whether the import ended in time. */
export async function waitForEnd(
  { catalog }: Services,
  manifest: Manifest,
  seconds: number,
): Promise<boolean> {
  const deadline = Date.now() + seconds * 1000;
  for (let pause = 100; ; pause = Math.min(pause * 1.5, 1000)) {
    let wake = (): void => undefined;
    const woken = new Promise<void>((resolve) => (wake = resolve));
    const timer = setTimeout(wake, Math.min(pause, deadline - Date.now()));
    laneEnds.once(manifest.uploadId, wake);
    try {
      const progress = await unlessDown(Progress.read(catalog, manifest));
      if (progress?.hasEnded) return true;
      if (Date.now() >= deadline) return false;
      await woken;
    } finally {
      clearTimeout(timer);
      laneEnds.off(manifest.uploadId, wake);
    }
  }
}
