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
