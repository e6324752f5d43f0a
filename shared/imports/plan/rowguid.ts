import { randomUUID } from 'node:crypto';

const earliest = Date.UTC(2026, 0, 1);
const clockSkewMs = 86_400_000;

/**
 * A version 8 UUID whose last six bytes are the time at which its import was accepted, after the chunk's number.
 * SQL Server sorts by those bytes first, so the unique index grows at its end. And a new product thereby says
 * which import made it, at no extra write.
 */
export function rowguidMaker(acceptedAt: number, chunk: number): () => string {
  const suffix = `-${(0x8000 | (chunk & 0x3fff)).toString(16)}-${acceptedAt.toString(16).padStart(12, '0')}`;
  return () => {
    const random = randomUUID();
    return `${random.slice(0, 14)}8${random.slice(15, 18)}${suffix}`;
  };
}

/** When the import that created a product was accepted; 0 for a product that someone else created. */
export function creationStamp(rowguid: string): number {
  const time = parseInt(rowguid.slice(24), 16);
  return rowguid[14] === '8' && time > earliest && time < Date.now() + clockSkewMs ? time : 0;
}
