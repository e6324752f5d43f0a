import { channel } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';

/**
 * The request that the Functions host has proxied to this process, and its response. The Functions library hides
 * both, and its stand-ins fall short in two ways. It takes the headers from the host's binding data, where a JSON
 * body's key `headers` replaces them. And it neither ends a response whose body fails, nor waits for a slow client.
 */
export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
}

export const invocationIdHeader = 'x-ms-invocation-id';

/** Node announces here each request that any HTTP server of this process gets, and so the library's too. */
export const requestStarted = channel('http.server.request.start');

const exchanges = new Map<string, Exchange>();

requestStarted.subscribe((message) => {
  const { request, response } = message as Exchange;
  const invocationId = request.headers[invocationIdHeader];
  if (typeof invocationId !== 'string') return;
  exchanges.set(invocationId, { request, response });
  response.once('close', () => exchanges.delete(invocationId));
});

/** Undefined when the client has gone. */
export function exchangeOf(invocationId: string): Exchange | undefined {
  return exchanges.get(invocationId);
}

/** Gives the library's request the headers that the client really sent. */
export function restoreHeaders(headers: Headers, { request }: Exchange): void {
  for (const name of [...headers.keys()]) headers.delete(name);
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, String(value));
}
