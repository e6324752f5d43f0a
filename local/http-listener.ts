import { randomUUID } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import library from '@azure/functions';
import type { HttpRequestInit, HttpResponseInit } from '@azure/functions';
import { invocationIdHeader, requestStarted } from '../shared/http/exchange.js';
import { problemResponse } from '../shared/http/problem-response.js';
import { Problem, messageOf } from '../shared/problem.js';
import { checkKey, checkOrigin } from './access.js';
import { logLine } from './hosted-app.js';
import type { HostedFunction } from './hosted-app.js';
import { router } from './routes.js';

export interface Access {
  listensOnLoopback: boolean;
  key?: string;
}

const drainMs = 10_000;

export function httpListener(
  functions: HostedFunction[],
  { listensOnLoopback, key }: Access,
): RequestListener {
  const route = router(functions);

  async function answer(
    request: IncomingMessage,
    response: ServerResponse,
    body: AsyncIterator<Buffer>,
  ): Promise<HttpResponseInit> {
    checkOrigin(request.headers, listensOnLoopback);
    const address = `http://${request.headers.host}${request.url}`;
    if (!URL.canParse(address)) throw new Problem(400, 'bad_url', 'The URL cannot be read.');
    const url = new URL(address);
    if (url.pathname === '/') return { status: 302, headers: { location: '/api/ui' } };

    const { target, params } = route(request.method ?? '', url.pathname);
    if (key && target.trigger.authLevel !== 'anonymous')
      checkKey(request.headers['x-functions-key']?.toString() ?? url.searchParams.get('code'), key);

    // The real host marks the request, and passes it on to the library's own server.
    const invocationId = randomUUID();
    request.headers[invocationIdHeader] = invocationId;
    if (!response.destroyed) requestStarted.publish({ request, response });

    // There some bodies cost the library's request its headers. Here all do, so that nothing can come to rely on them.
    const stream = request.method === 'GET' ? undefined : toStream(body);
    const nativeRequest = new Request(url, { method: request.method, body: stream, duplex: 'half' });
    // The library builds a streamed request the same way, from a member that its typings leave out.
    const input = new library.HttpRequest({ nativeRequest, params } as HttpRequestInit);
    return (await target.invoke(input, undefined, invocationId)) as HttpResponseInit;
  }

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = request[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    const result = await answer(request, response, body).catch((error: unknown) => {
      if (error instanceof Problem) return problemResponse(error);
      throw error;
    });
    await send(result, response);
    if (!request.complete) await drain(request, body);
  }

  return (request, response) => {
    handle(request, response).catch((error: unknown) => {
      if (!request.socket.destroyed)
        logLine('error', `A response broke off: ${JSON.stringify(messageOf(error))}`);
      response.destroy();
    });
  };
}

function toStream(body: AsyncIterator<Buffer>): ReadableStream<Buffer> {
  return new ReadableStream<Buffer>(
    {
      async pull(controller) {
        const piece = await body.next();
        if (piece.done) controller.close();
        else controller.enqueue(piece.value);
      },
    },
    { highWaterMark: 0 },
  );
}

/** As the library does on Azure: it does not wait for the client, and leaves the response open if the body fails. */
async function send(result: HttpResponseInit, response: ServerResponse): Promise<void> {
  const { status, headers, body } = new library.HttpResponse(result);
  response.writeHead(status, Object.fromEntries(headers));
  try {
    for await (const piece of body ?? []) response.write(piece);
    response.end();
  } catch (error) {
    logLine('error', `A response's body failed: ${JSON.stringify(messageOf(error))}`);
  }
}

/** A client that is still sending reads our early refusal only if we take its bytes for a while. */
async function drain(request: IncomingMessage, body: AsyncIterator<Buffer>): Promise<void> {
  const timer = setTimeout(() => request.destroy(), drainMs);
  try {
    while (!(await body.next()).done);
  } finally {
    clearTimeout(timer);
  }
}
