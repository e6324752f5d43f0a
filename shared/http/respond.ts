import type { ServerResponse } from 'node:http';
import type { HttpHandler, HttpRequest, HttpResponseInit } from '@azure/functions';
import { CatalogError, WrongSetting, isFailure, mustWait } from '../database/catalog-error.js';
import { SchemaChanged, refuseChangedSchema } from '../database/schema-change.js';
import { logFor } from '../log.js';
import type { Log } from '../log.js';
import { Problem } from '../problem.js';
import { services } from '../running-app.js';
import type { Services } from '../services.js';
import { StorageError, isStorageOutage } from '../storage/storage-error.js';
import { exchangeOf, restoreHeaders } from './exchange.js';
import { problemResponse } from './problem-response.js';

export interface Invocation {
  id: string;
  log: Log;
  /** The library writes to it. We only watch it, and cut it when a body fails. */
  response: ServerResponse;
}

type Responder = (
  request: HttpRequest,
  services: Services,
  invocation: Invocation,
) => Promise<HttpResponseInit> | HttpResponseInit;

const commonHeaders = {
  'cache-control': 'no-store',
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
};

/** Gives a route the services, and turns whatever it throws into a problem that is safe to show. */
export function respond(responder: Responder): HttpHandler {
  return async (request, context) => {
    let response: HttpResponseInit;
    try {
      const exchange = exchangeOf(context.invocationId);
      // Without it the headers cannot be trusted, and an upload could lose its Idempotency-Key.
      if (!exchange)
        throw new Error('The connection is not there. The client has gone, or HTTP streams are off.');
      restoreHeaders(request.headers, exchange);
      const invocation = { id: context.invocationId, log: context, response: exchange.response };
      response = await responder(request, await services(), invocation);
    } catch (error) {
      const log = logFor(context, encodeURIComponent(request.params.correlationId ?? context.invocationId));
      const cause = (await schemaChangeBehind(error)) ?? error;
      response = problemResponse(
        cause instanceof Problem ? cause : explain(cause, context.invocationId, log),
      );
    }
    return { ...response, headers: { ...commonHeaders, ...(response.headers as Record<string, string>) } };
  };
}

/** A query fails when a column that it reads is gone, which only the live schema can tell. */
async function schemaChangeBehind(error: unknown): Promise<SchemaChanged | undefined> {
  if (!isFailure(error, 'unexpected')) return undefined;
  try {
    const { catalog, mappings } = await services();
    await refuseChangedSchema(catalog, await mappings.current());
    return undefined;
  } catch (found) {
    return found instanceof SchemaChanged ? found : undefined;
  }
}

function explain(error: unknown, invocationId: string, log: Log): Problem {
  const isKnown = error instanceof CatalogError || error instanceof StorageError;
  log.error(
    `Request ${invocationId} failed: ${error instanceof Error && !isKnown ? error.stack : String(error)}`,
  );
  if (isStorageOutage(error)) {
    const isTurnedAway = [401, 403].includes((error as StorageError).status ?? 0);
    const cause = isTurnedAway
      ? 'Storage turns the service away. Check its key, roles and firewall.'
      : 'Storage cannot be reached.';
    return new Problem(503, 'storage_unavailable', `${cause} Try again; an Idempotency-Key makes that safe.`);
  }
  if (error instanceof SchemaChanged) return new Problem(500, 'schema_changed', error.message);
  if (error instanceof WrongSetting) return new Problem(503, 'database_unavailable', error.advice);
  if (mustWait(error)) {
    return new Problem(
      503,
      'database_unavailable',
      'The database cannot be reached. Try again later; uploads are still accepted.',
    );
  }
  if (error instanceof StorageError) {
    const cause = `Storage refuses a blob that this needs (${error.code ?? error.status}).`;
    return new Problem(500, 'storage_refused', `${cause} The log has it under ${invocationId}.`);
  }
  const remedy = isKnown ? ' "catalog-ingest doctor" checks the database.' : '';
  return new Problem(
    500,
    'internal',
    `The service met an error. Its log has it under ${invocationId}.${remedy}`,
  );
}
