import { createHash } from 'node:crypto';

/** The `v` keeps it text in a spreadsheet. */
export function versionDigest(content: unknown[]): string {
  return `v${createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 20)}`;
}
