import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Duration } from 'luxon';
import { z } from 'zod';
import { packageRoot } from '../shared/package-root.js';

const milliseconds = z.iso.time().transform((time) => Duration.fromISOTime(time).toMillis());

const queueConfigSchema = z.object({
  // The app decodes messages itself, and this host would not know how to do it otherwise.
  messageEncoding: z.literal('none'),
  batchSize: z.int().min(1).max(32),
  newBatchThreshold: z.int().min(0),
  maxDequeueCount: z.int().min(1),
  maxPollingInterval: milliseconds,
  visibilityTimeout: milliseconds,
});

export type QueueConfig = z.infer<typeof queueConfigSchema>;

export function readQueueConfig(): QueueConfig {
  const hostJson: unknown = JSON.parse(readFileSync(join(packageRoot, 'host.json'), 'utf8'));
  return z.object({ extensions: z.object({ queues: queueConfigSchema }) }).parse(hostJson).extensions.queues;
}
