import { randomBytes } from 'node:crypto';

/**
 * Names one try at an upload, and with it the upload's blobs and receipts. Two requests with one idempotency key
 * share a correlation ID but not this, so the loser's blobs never mix with the winner's. IDs sort by time.
 */
export function newUploadId(): string {
  return Date.now().toString(36).padStart(9, '0') + randomBytes(5).toString('hex');
}

/** Unique because the upload ID is, and the same at every delivery. It has at most 25 characters. */
export function generatedProductNumber(uploadId: string, row: number): string {
  return `P${uploadId}-${row.toString(36)}`.toUpperCase();
}
