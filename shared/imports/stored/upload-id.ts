import { createHash, randomBytes } from 'node:crypto';

/**
 * Names one try at an upload, and with it the upload's blobs and receipts. Two requests with one idempotency key
 * share a correlation ID but not this, so the loser's blobs never mix with the winner's. IDs sort by time.
 */
export function newUploadId(): string {
  return Date.now().toString(36).padStart(9, '0') + randomBytes(5).toString('hex');
}

const codeLength = 25;

/**
 * Unique because the upload ID is, and the same at every delivery. A column that is too short for it gets a hash,
 * which a second product could have too.
 */
export function generatedCode(uploadId: string, row: number, maxLength = codeLength): string {
  const code = `P${uploadId}-${row.toString(36)}`.toUpperCase();
  if (maxLength >= codeLength) return code;
  const hash = BigInt(`0x${createHash('sha256').update(code).digest('hex')}`).toString(36);
  return `P${hash.slice(1 - maxLength)}`.toUpperCase();
}

/** Whether `generatedCode` could have made the text, for a column of this length. */
export function looksGenerated(code: string, maxLength = codeLength): boolean {
  if (maxLength < codeLength) return code.length === maxLength && /^P[0-9A-Z]+$/.test(code);
  return /^P[0-9A-Z]{9}[0-9A-F]{10}-[0-9A-Z]+$/.test(code);
}
