import assert from 'node:assert/strict';
import { audit } from '../../test/chaos/audit.js';
import { builtInTables } from '../../test/chaos/built-in-tables.js';
import { Workload } from '../../test/chaos/workload.js';
import { timed } from '../support/measure.js';
import { acceptedId, withServer } from '../support/service.js';

const clientCount = 8;
const uploadsPerClient = 15;

export async function instances({ database }) {
  for (const count of [2, 4]) {
    const { imports, faults, shares, ms } = await raceOnInstances(database, count);
    assert.deepEqual(faults, { lost: [], doubled: [], orphaned: [], mismatched: [] });
    const rows = imports.reduce((sum, each) => sum + each.rows.length, 0);
    console.log(
      `${count} processes: ${imports.length} imports and ${rows} rows in ${(ms / 1000).toFixed(0)} s, none wrong or failed; closed by each: ${shares.join(', ')}`,
    );
  }
}

/** Several processes on one queue and one database, with clients that race for the same categories and photos. */
export async function raceOnInstances(database, count) {
  await database.dropAll();
  const environment = { ...database.environment, CHUNK_ROWS: '20', SQL_POOL_SIZE: '4' };
  return withServers(count, environment, async (servers) => {
    const clients = Array.from({ length: clientCount }, (_, number) => client(number, servers));
    const { ms, result } = await timed(() => Promise.all(clients));
    const imports = result.flat();
    const shares = servers.map((server) => server.output().split('Ended as').length - 1);
    return { imports, faults: await audit(imports, database, builtInTables), shares, ms };
  });
}

function withServers(count, environment, use, started = []) {
  if (started.length === count) return use(started);
  const storage = started[0] && { AzureWebJobsStorage: started[0].storage };
  return withServer({ ...environment, ...storage }, (server) =>
    withServers(count, environment, use, [...started, server]),
  );
}

async function client(number, servers) {
  const workload = new Workload(number, number + 1, builtInTables);
  const ended = (correlationId) => servers[0].finished(correlationId, 600);
  const sent = [];
  for (let index = 0; index < uploadsPerClient; index++) {
    const server = servers[(number + index) % servers.length];
    const upload = await (index === 0 ? workload.first() : workload.next());
    const response = await server.submit(upload.rows, { query: `?mode=${upload.mode}` });
    const correlationId = await acceptedId(response);
    if (index === 0 || upload.isUndone) await ended(correlationId);
    let undo;
    if (upload.isUndone) {
      const undoing = await server.request(`/api/imports/${correlationId}/undo`, { method: 'POST' });
      undo = await ended(await acceptedId(undoing));
    }
    sent.push({ ...upload, correlationId, undo });
  }
  for (const each of sent) each.status = await ended(each.correlationId);
  return sent;
}
