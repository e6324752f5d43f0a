import { messageOf } from '../../problem.js';
import { CatalogError } from '../catalog-error.js';
import type { FailureKind } from '../catalog-error.js';

/** The numbers of the errors that our own statements throw. */
export const staleError = 59_301;
export const setupError = 59_302;
export const missedLookupError = 59_303;

const outages = [
  // Azure SQL is paused, moving or throttling.
  ...[4060, 4221, 615, 926, 10928, 10929, 10936, 40143, 40197, 40501, 40540, 40613, 49918, 49919, 49920],
  // The server or the database is starting, stopping, paused or being restored, or has no connection left.
  ...[596, 921, 922, 927, 952, 6005, 17142, 17809, 18401],
  // It is read-only, a secondary replica, or full.
  ...[976, 978, 983, 3906, 1101, 1105, 9002, 40544],
];

const passing = [
  // Deadlock victim, lock timeout, snapshot conflict.
  ...[staleError, 1205, 1222, 3960],
  // Short of locks or memory, or Azure SQL ended the session for using too much. The chunk itself may be the cause,
  // so these must not be waited for without limit.
  ...[701, 802, 1204, 8645, 8651, 40549, 40550, 40551, 40552, 40553],
];

const causedByRow = [
  // Foreign key, check, NULL, truncation, and a trigger that rolled back.
  ...[missedLookupError, 547, 550, 515, 8152, 2628, 3609, 3616],
  // In a trigger, check or computed column: an overflow or a division by zero,
  ...[220, 232, 244, 248, 517, 535, 8115, 8134],
  // a value that does not convert,
  ...[235, 241, 242, 245, 289, 293, 295, 296, 8114, 8169],
  // or a wrong argument to a function.
  ...[536, 537, 3623],
];

const kindsByNumber: [FailureKind, number[]][] = [
  ['transient', passing],
  ['unavailable', outages],
  ['unexpected', [setupError]],
  ['duplicate', [2601, 2627]],
  ['refused', causedByRow],
];

export function isOutageNumber(number: number): boolean {
  return outages.includes(number) || passing.includes(number);
}

/** Babelfish reports PostgreSQL's own errors under one number. */
const unmappedPostgresError = 33_557_097;

interface DriverError {
  name?: string;
  code?: string;
  number?: unknown;
  message?: string;
  procName?: string;
  precedingErrors?: DriverError[];
}

export function toCatalogError(error: unknown): CatalogError {
  if (error instanceof CatalogError) return error;
  const failure = new CatalogError(kindOf(error as DriverError), messageOf(error), { cause: error });
  return Object.assign(failure, { rule: ruleOf(error as DriverError) });
}

/** A constraint is named in the message, in double quotes, before any value. A trigger is the procedure at fault. */
function ruleOf(error: DriverError): string | undefined {
  const [first = error] = error.precedingErrors ?? [];
  const constraint = first.number === 547 ? /constraint "([^"]+)"/.exec(first.message ?? '')?.[1] : undefined;
  return constraint ?? (first.procName || undefined);
}

function kindOf(error: DriverError): FailureKind {
  // The driver throws the last of several errors, and the first is the cause.
  const numbers = [...(error.precedingErrors ?? []), error].map(({ number }) => number);
  for (const number of numbers) {
    if (typeof number !== 'number') continue;
    const known = kindsByNumber.find(([, list]) => list.includes(number));
    if (known) return known[0];
    if (number === unmappedPostgresError) return kindOfPostgresError(messageOf(error));
    if (number >= 50_000) return 'refused';
  }
  if (error.name !== 'RequestError') return 'unavailable';
  if (error.code === 'ETIMEOUT') return 'transient';
  return numbers.some((number) => typeof number === 'number') || error.code === 'EPARAM'
    ? 'unexpected'
    : 'unavailable';
}

function kindOfPostgresError(message: string): FailureKind {
  if (/^(invalid input syntax|invalid length parameter)|out of range/i.test(message)) return 'refused';
  return /terminating connection/.test(message) ? 'unavailable' : 'unexpected';
}
