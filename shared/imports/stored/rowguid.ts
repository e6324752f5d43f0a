import type { Manifest } from './manifest.js';

const earliest = Date.UTC(2026, 0, 1);
const clockSkewMs = 86_400_000;

/**
 * Gives each row of an upload its rowguid: a version 8 UUID of the row's number, the upload's random bits, and the
 * time at which it was accepted. SQL Server sorts by that time first and by the row's reversed bytes last, so the
 * unique index grows at its end. And a product says when it was imported at no extra write.
 */
export function rowguidMaker({ uploadId, acceptedAt }: Manifest): (row: number) => string {
  const random = uploadId.slice(-10);
  const time = Date.parse(acceptedAt).toString(16).padStart(12, '0');
  const suffix = `-${random.slice(0, 4)}-8${random.slice(4, 7)}-8${random.slice(7)}-${time}`;
  return (row) => {
    const hex = row.toString(16).padStart(8, '0');
    return hex.slice(6) + hex.slice(4, 6) + hex.slice(2, 4) + hex.slice(0, 2) + suffix;
  };
}

/** When the import that created a product was accepted; 0 for a product that someone else created. */
export function creationStamp(rowguid: string): number {
  const time = parseInt(rowguid.slice(24), 16);
  const isOurs = rowguid[14] === '8' && rowguid[19] === '8';
  return isOurs && time > earliest && time < Date.now() + clockSkewMs ? time : 0;
}
