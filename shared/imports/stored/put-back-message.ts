import { gunzipSync, gzipSync } from 'node:zlib';
import { z } from 'zod';
import type { Delivery } from '../../storage/delivery.js';
import { deserialise, serialise } from './format.js';

/** An intake message with its first ID and time. The queue gives new ones to a message that is sent or poisoned. */
export interface SentMessage extends Delivery {
  /** How often we have put it back on the queue. */
  waits: number;
  /** It reached us poisoned and bare, so `insertedAt` is some time after it was sent. */
  isSendTimeLost: boolean;
}

const maxMessageBytes = 64 * 1024;

const envelopeSchema = z.object({
  putBack: z.object({
    id: z.string().regex(/^[\w-]{1,64}$/),
    insertedAt: z.coerce.date(),
    waits: z.int().positive(),
    isSendTimeLost: z.boolean(),
    gzip: z.string(),
  }),
});

/** Compressed, so that a message of the full size still fits with its envelope. Undefined if it does not. */
export function wrap({ text, id, insertedAt, waits, isSendTimeLost }: SentMessage): string | undefined {
  const gzip = gzipSync(text).toString('base64');
  const envelope = serialise({ putBack: { id, insertedAt, waits: waits + 1, isSendTimeLost, gzip } });
  return envelope.length <= maxMessageBytes ? envelope : undefined;
}

/** Undefined for any message that is not in our envelope. */
export function unwrap({ text, count }: Delivery): SentMessage | undefined {
  try {
    const { gzip, ...sent } = envelopeSchema.parse(deserialise(text, 'message')).putBack;
    const bytes = gunzipSync(Buffer.from(gzip, 'base64'), { maxOutputLength: 4 * maxMessageBytes });
    return { ...sent, count, text: bytes.toString() };
  } catch {
    return undefined;
  }
}
