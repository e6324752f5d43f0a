import { messageOf } from '../problem.js';

/** Blob or Queue Storage failed, even after the SDK's own retries. */
export class StorageError extends Error {
  readonly status?: number;
  readonly code?: string;

  constructor(cause: unknown) {
    const { statusCode, code, details } = cause as {
      statusCode?: number;
      code?: string;
      details?: { errorCode?: string };
    };
    super(`Storage failed: ${messageOf(cause) || code}`, { cause });
    this.name = 'StorageError';
    this.status = statusCode;
    this.code = code ?? details?.errorCode;
  }
}

/** A refusal of the account as a whole (401, 403) passes too: roles take minutes to apply, and keys are rotated. */
const passingStatuses = [401, 403, 408, 429];
const passingCodes = /BeingDeleted$|BeingRehydrated$/;

/** Waiting can help. It cannot for an answer about the blob or message itself, such as `BlobArchived`. */
export function isStorageOutage(error: unknown): boolean {
  if (!(error instanceof StorageError)) return false;
  const { status, code = '' } = error;
  return (
    status === undefined ||
    status < 400 ||
    status >= 500 ||
    passingStatuses.includes(status) ||
    passingCodes.test(code)
  );
}

export function isLastingStorageError(error: unknown): error is StorageError {
  return error instanceof StorageError && !isStorageOutage(error);
}

const timeoutMs = 60_000;

/** The SDK sets no deadline of its own. */
export async function withDeadline<Result>(
  call: (abortSignal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeoutMs);
  try {
    return await call(controller.signal);
  } catch (error) {
    throw new StorageError(error);
  } finally {
    clearTimeout(timer);
  }
}

/** For `.catch()`: turns the given HTTP statuses into `undefined`. */
export function ignoring(...statuses: number[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof StorageError && statuses.includes(error.status ?? 0)) return undefined;
    throw error;
  };
}
