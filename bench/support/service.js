import assert from 'node:assert/strict';
import { eventually, mainScript, startServer } from '../../test/support/server.js';

export async function withServer(environment, use, script = mainScript) {
  const tuning = Object.entries(process.env).filter(([name]) => /^(CHUNK_ROWS|IMPORT_LANES)$/.test(name));
  const server = await startServer({
    environment: { ...environment, ...Object.fromEntries(tuning) },
    command: [process.execPath, script, 'serve'],
  });
  try {
    await eventually(async () => (await server.request('/api/health')).ok);
    return await use(server);
  } finally {
    await server.stop();
  }
}

export async function acceptedId(response) {
  assert.equal(response.status, 202);
  return (await response.json()).correlationId;
}

/** Waits for the import that a response has accepted, and gives the path of its status. */
export async function untilEnd(server, response) {
  const path = `/api/imports/${await acceptedId(response)}`;
  await eventually(
    async () => (await server.get(`${path}?limit=0`, { headers: { prefer: 'wait=120' } })).endedAt,
    1800,
  );
  return path;
}

/** From the first byte sent to the last identity received. Every row must have the `outcome`. */
export async function importAll(server, body, { outcome = 'inserted', ...request } = {}) {
  const path = await untilEnd(server, await server.submit(body, request));
  const lines = (await (await server.request(`${path}/results.csv`)).text()).trimEnd().split('\r\n').slice(1);
  return lines.map((line) => {
    const cells = line.split(',');
    assert.equal(cells[3], outcome, line);
    return { productId: Number(cells[4]), photoId: cells[7] ? Number(cells[7]) : undefined };
  });
}

export async function importOne(server, row) {
  const response = await server.submit(row, { headers: { prefer: 'wait=120' } });
  const { results } = await response.json();
  assert.equal(results[0].outcome, 'inserted');
  return results[0];
}
