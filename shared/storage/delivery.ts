import type { InvocationContext, StorageQueueTriggerOptions } from '@azure/functions';

/** A queue message as it reached us. */
export interface Delivery {
  text: string;
  id: string;
  /** 1 the first time. */
  count: number;
  /** When it was put on the queue, to the second. */
  insertedAt: Date;
}

/** Asks the host for bytes. Given text, the library would parse it as JSON and round its long numbers. */
export function queueTrigger(queueName: string): StorageQueueTriggerOptions & { dataType: 'binary' } {
  return { queueName, connection: 'AzureWebJobsStorage', dataType: 'binary' };
}

export function toDelivery(message: unknown, context: InvocationContext): Delivery {
  const { id, dequeueCount, insertionTime } = context.triggerMetadata ?? {};
  const insertedAt = new Date(String(insertionTime));
  return {
    text: decode(textOf(message).trim()),
    id: typeof id === 'string' ? id : context.invocationId,
    count: Number(dequeueCount) || 1,
    insertedAt: Number.isNaN(insertedAt.getTime()) ? new Date() : insertedAt,
  };
}

function textOf(message: unknown): string {
  if (message instanceof Uint8Array) return Buffer.from(message).toString();
  return typeof message === 'string' ? message : (JSON.stringify(message, markRounded) ?? '');
}

/** Should a host hand over parsed JSON after all, a number that may have lost digits must reject its row. */
function markRounded(_key: string, value: unknown): unknown {
  const mayBeRounded = typeof value === 'number' && Math.abs(value) >= 1e11 && !Number.isSafeInteger(value);
  return mayBeRounded ? { sendLongNumbersAsText: String(value) } : value;
}

/** Some SDKs and bindings write base64 and others plain text. JSON is never valid base64, so both can be taken. */
function decode(text: string): string {
  if (!/^[A-Za-z0-9+/]+={0,2}$/.test(text)) return text;
  const decoded = Buffer.from(text, 'base64').toString().trim();
  return decoded.includes('\ufffd') && !/^[[{]/.test(decoded) ? text : decoded;
}
