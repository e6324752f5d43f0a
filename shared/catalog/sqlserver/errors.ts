import { messageOf } from '../../problem.js';
import { CatalogError } from '../catalog-error.js';
import type { FailureKind } from '../catalog-error.js';

/** The numbers of the errors that our own statements throw. */
export const staleError = 59_301;
export const setupError = 59_302;
export const missedLookupError = 59_303;

const kindsByNumber: [FailureKind, number[]][] = [
  // Deadlock victim, lock timeout, snapshot conflict.
  ['transient', [staleError, 1205, 1222, 3960]],
  // Azure SQL is paused, moving or throttling; the server is shutting down, read-only or full.
  [
    'unavailable',
    [4060, 4221, 615, 926, 10928, 10929, 10936, 40197, 40501, 40544, 40613, 49918, 49919, 49920],
  ],
  ['unavailable', [596, 6005, 3906, 1105, 9002]],
  ['unexpected', [setupError]],
  ['duplicate', [2601, 2627]],
  // Foreign key or check, NULL, overflow, truncation, and a trigger that rolled back.
  ['refused', [missedLookupError, 547, 515, 220, 8115, 8152, 2628, 3609, 3616]],
];

/** Babelfish reports PostgreSQL's own errors under one number. */
const unmappedPostgresError = 33_557_097;

interface DriverError {
  name?: string;
  code?: string;
  number?: unknown;
  precedingErrors?: DriverError[];
}

export function toCatalogError(error: unknown): CatalogError {
  if (error instanceof CatalogError) return error;
  return new CatalogError(kindOf(error as DriverError), messageOf(error), { cause: error });
}

function kindOf(error: DriverError): FailureKind {
  // The driver throws the last of several errors, and the first is the cause.
  const numbers = [...(error.precedingErrors ?? []), error].map(({ number }) => number);
  for (const number of numbers) {
    if (typeof number !== 'number') continue;
    const known = kindsByNumber.find(([, list]) => list.includes(number));
    if (known) return known[0];
    if (number === unmappedPostgresError)
      return /terminating connection/.test(messageOf(error)) ? 'unavailable' : 'unexpected';
    if (number >= 50_000) return 'refused';
  }
  if (error.name !== 'RequestError') return 'unavailable';
  if (error.code === 'ETIMEOUT') return 'transient';
  return numbers.some((number) => typeof number === 'number') || error.code === 'EPARAM'
    ? 'unexpected'
    : 'unavailable';
}
