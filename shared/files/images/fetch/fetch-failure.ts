import type { IncomingMessage } from 'node:http';
import type { Remark } from '../../../mapping/row.js';
import { withoutQuery } from '../photo-names.js';
import { PrivateAddress } from './public-lookup.js';

/** Why a photo could not be had. The message is for the sender, so it repeats no address and nothing of a body. */
export class FetchFailure extends Error {
  /** With `retry`, another try may help. `afterMs` is the wait that the server asked for. */
  constructor(
    message: string,
    readonly retry?: { afterMs?: number },
  ) {
    super(message);
  }
}

const passingStatuses = [408, 429, 500, 502, 503, 504];
const passingCodes = /^(ECONN|ETIMEDOUT|EPIPE|EAI_AGAIN|E(HOST|NET)UNREACH|ERR_STREAM_PREMATURE_CLOSE)/;

/** The header gives seconds or a date. */
export function retryAfterMs(header: string | undefined, now = Date.now()): number | undefined {
  if (header === undefined) return undefined;
  const wait = /^\d+(\.\d+)?$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now;
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}

export function failureOfStatus({ statusCode = 0, headers }: IncomingMessage): FetchFailure {
  const mayPass = passingStatuses.includes(statusCode);
  const retry = mayPass ? { afterMs: retryAfterMs(headers['retry-after']) } : undefined;
  return new FetchFailure(`the server answered ${statusCode}`, retry);
}

export function failureOfError(error: unknown): FetchFailure {
  if (error instanceof FetchFailure) return error;
  if (error instanceof PrivateAddress)
    return new FetchFailure('its host name leads to a private or loopback address, which is refused');
  const { code = 'no valid answer' } = error as NodeJS.ErrnoException;
  if (code === 'ENOTFOUND') return new FetchFailure('its host name is not known');
  return new FetchFailure(`the connection failed (${code})`, passingCodes.test(code) ? {} : undefined);
}

/** A login or a query may be a secret, and is not repeated. */
export function notFetched(url: string, reason: string): Remark {
  const shown = withoutQuery(url)
    .replace(/(?<=\/\/)[^/]*@/, '')
    .slice(0, 300);
  const message = `The photo at ${JSON.stringify(shown)} was left out: ${reason}.`;
  return { field: 'photos', code: 'photo_not_fetched', message };
}
