import { Cron } from 'croner';
import { messageOf } from '../shared/problem.js';
import { logLine } from './hosted-app.js';
import type { HostedFunction } from './hosted-app.js';

/** Runs a timer function on its schedule, and once at the start: a laptop has always missed a tick. */
export function startTimer(target: HostedFunction): { stop(): Promise<void> } {
  let running: Promise<unknown> | undefined;

  function run(isPastDue: boolean): void {
    running ??= target
      .invoke({ isPastDue, schedule: { adjustForDST: false }, scheduleStatus: null })
      .catch((error: unknown) => logLine('error', `${target.name} failed: ${messageOf(error)}`))
      .finally(() => (running = undefined));
  }

  // NCRONTAB wants both the day of the month and the day of the week to fit.
  const job = new Cron(target.trigger.schedule ?? '', { timezone: 'UTC', domAndDow: true }, () => run(false));
  run(true);
  return {
    async stop() {
      job.stop();
      await running;
    },
  };
}
