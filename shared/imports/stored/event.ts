import type { ImportSummary } from '../status/schemas.js';
import { serialise } from './format.js';

/** A message holds 48 KiB. An event has four texts from the sender, and JSON spends at most six bytes a character. */
const maxTextLength = 1500;

function shorten(_key: string, value: unknown): unknown {
  const isLong = typeof value === 'string' && value.length > maxTextLength;
  return isLong ? `${value.slice(0, maxTextLength - 1).toWellFormed()}…` : value;
}

/** In base64, which a queue trigger with default settings expects. */
export function endedEvent(attempt: number, summary: ImportSummary): string {
  return Buffer.from(serialise({ type: 'import.ended', attempt, ...summary }, shorten)).toString('base64');
}
