import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { QueueServiceClient } from '@azure/storage-queue';
import { describe, expect, it, onTestFinished } from 'vitest';
import { newFolder } from '../support/folders.js';
import { products } from '../support/samples.js';
import { eventually, runCommand, startServer } from '../support/server.js';

async function serve(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  return server;
}

/** fetch does not let a caller set Host. */
async function statusWith(url, headers) {
  const [response] = await once(request(`${url}/api/products`, { headers }).end(), 'response');
  return response.resume().statusCode;
}

function isAzuriteListening({ storage }) {
  const socket = connect(Number(/BlobEndpoint=http:\/\/127.0.0.1:(\d+)/.exec(storage)[1]), '127.0.0.1');
  return once(socket, 'connect').then(
    () => Boolean(socket.destroy()),
    () => false,
  );
}

describe('catalog-ingest serve', () => {
  it('stops everything on Ctrl-C, and has its data after a restart', async () => {
    const first = await serve();
    const status = await first.run(products(2));
    expect(await first.stop('SIGINT')).toBe(0);
    expect(await isAzuriteListening(first)).toBe(false);
    expect(await (await serve({ data: first.data })).finished(status.correlationId)).toEqual(status);
  });

  it('stops everything when npm start is killed', async () => {
    const server = await serve({ command: ['npm', 'start', '--ignore-scripts', '--'] });
    await server.stop('SIGTERM');
    await eventually(async () => !(await isAzuriteListening(server)), 20);
    await expect(server.request('/api/health')).rejects.toThrow('fetch failed');
  });

  it('closes Azurite in order after kill -9, and finishes the open import at the next start', async () => {
    const environment = { CHUNK_ROWS: '10' };
    const first = await serve({ environment });
    const { correlationId, counts } = await (await first.submit(products(400))).json();
    await first.stop('SIGKILL');
    expect(counts.pending).toBe(400);
    await eventually(async () => !(await isAzuriteListening(first)));

    const second = await serve({ data: first.data, environment });
    expect((await second.finished(correlationId, 30)).counts.inserted).toBe(400);
    expect((await second.get('/api/products?limit=1000')).items).toHaveLength(400);
  });

  it('says clearly what keeps it from starting', async () => {
    const { url, data } = await serve();
    const refusal = (pattern) => ({ code: 2, stdout: '', stderr: expect.stringMatching(pattern) });
    const start = (flags, environment) =>
      runCommand(['serve', '--port', '0', '--data', newFolder(), ...flags], { environment });
    expect(await start(['--port', new URL(url).port])).toEqual(
      refusal(/^Port \d+ is already in use.*--port/),
    );
    expect(await start(['--data', data])).toEqual(refusal(/^The data folder .* is in use.*--data/));
    expect(await start(['--host', '0.0.0.0'])).toEqual(refusal(/CATALOG_INGEST_KEY/));
    expect(await start([], { CHUNK_ROWS: 'many' })).toEqual(refusal(/^The setting CHUNK_ROWS/));
  });

  it('refuses a foreign Host or Origin', async () => {
    const { url } = await serve();
    const cases = [
      { origin: url },
      { host: 'localhost:1' },
      { host: 'shop.example' },
      { origin: 'https://shop.example' },
      { origin: 'null' },
    ];
    expect(await Promise.all(cases.map((headers) => statusWith(url, headers)))).toEqual([
      200, 200, 403, 403, 403,
    ]);
  });

  it('asks for its key on data routes', async () => {
    const { url, request } = await serve({ environment: { CATALOG_INGEST_KEY: 'open sesame' } });
    const cases = [{}, { 'x-functions-key': 'wrong' }, { 'x-functions-key': 'open sesame' }];
    expect(await Promise.all(cases.map((headers) => statusWith(url, headers)))).toEqual([401, 401, 200]);
    expect((await request('/api/products?code=open%20sesame')).status).toBe(200);
    expect((await request('/api/health')).status).toBe(200);
  });

  it('runs the intake queue, the events queue and the timer', async () => {
    const server = await serve({
      environment: { EVENTS_QUEUE: 'shop-events', RECONCILE_SCHEDULE: '* * * * * *' },
    });
    await server.get('/api/health');
    const queues = QueueServiceClient.fromConnectionString(server.storage);
    const intake = queues.getQueueClient('catalog-intake');
    await intake.sendMessage(
      JSON.stringify({ correlationId: 'plain', products: [{ name: 'Café', listPrice: 1 }] }),
    );
    await intake.sendMessage(
      Buffer.from(
        JSON.stringify({ correlationId: 'base64', products: [{ name: 'Thé', listPrice: 1 }] }),
      ).toString('base64'),
    );
    const { messageId } = await intake.sendMessage('not JSON <at all>');

    const states = await eventually(async () => {
      const { peekedMessageItems: items } = await queues
        .getQueueClient('shop-events')
        .peekMessages({ numberOfMessages: 32 });
      const events = items.map(({ messageText }) => JSON.parse(atob(messageText)));
      // An event may come twice, as when the timer closes an import together with its worker.
      const byId = new Map(events.map(({ correlationId, state }) => [correlationId, state]));
      return byId.size >= 3 && Object.fromEntries(byId);
    });
    expect(states).toEqual({ plain: 'completed', base64: 'completed', [messageId]: 'failed' });
    expect((await server.get('/api/products')).items.map(({ name }) => name).sort()).toEqual(['Café', 'Thé']);
    await eventually(
      async () => (await (await server.request('/api/reconciliations/latest')).json()).trigger === 'schedule',
    );
  });
});
