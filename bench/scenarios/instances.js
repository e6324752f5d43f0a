import assert from 'node:assert/strict';
import { audit } from '../../test/chaos/audit.js';
import { Workload } from '../../test/chaos/workload.js';
import { timed } from '../support/measure.js';
import { withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';

const clientCount = 8;
const uploadsPerClient = 15;

/** Several processes on one queue and one database, with clients that race for the same categories and photos. */
export async function instances({ database }) {
  const catalog = await connectCatalog(database);
  for (const count of [2, 4]) {
    await resetTables(database, catalog);
    await withServers(
      count,
      { ...database.environment, CHUNK_ROWS: '20', SQL_POOL_SIZE: '4' },
      async (servers) => {
        const clients = Array.from({ length: clientCount }, (_, number) => client(number, servers));
        const { ms, result } = await timed(() => Promise.all(clients));
        const imports = result.flat();
        assert.deepEqual(await audit(imports, database), {
          lost: [],
          doubled: [],
          orphaned: [],
          mismatched: [],
        });
        const rows = imports.reduce((sum, each) => sum + each.rows.length, 0);
        const shares = servers.map((server) => server.output().split('Ended as').length - 1);
        console.log(
          `${count} processes: ${imports.length} imports and ${rows} rows in ${(ms / 1000).toFixed(0)} s, none wrong or failed; closed by each: ${shares.join(', ')}`,
        );
      },
    );
  }
  await catalog.close();
}

function withServers(count, environment, use, started = []) {
  if (started.length === count) return use(started);
  const storage = started[0] && { AzureWebJobsStorage: started[0].storage };
  return withServer({ ...environment, ...storage }, (server) =>
    withServers(count, environment, use, [...started, server]),
  );
}

async function client(number, servers) {
  const workload = new Workload(number, number + 1);
  const sent = [];
  for (let index = 0; index < uploadsPerClient; index++) {
    const upload = await workload.next();
    const response = await servers[(number + index) % servers.length].submit(upload.rows, {
      query: `?mode=${upload.mode}`,
    });
    assert.equal(response.status, 202);
    sent.push({ ...upload, ...(await response.json()) });
  }
  for (const each of sent) each.status = await servers[0].finished(each.correlationId, 600);
  return sent;
}
