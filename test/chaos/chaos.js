import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, startServer } from '../support/server.js';
import { Workload, seededRandom } from './workload.js';

const clientCount = 3;
/** Keeps the clients from outrunning the workers, so that kills fall on accepting and on writing alike. */
const maxOpenPerClient = 3;
/** So many hold each kind of upload. */
const fewestPerClient = 7;
/** Babelfish spends seconds on a new connection's first statements. With a full pool after each kill, it does little else. */
const tuning = { CHUNK_ROWS: '20', SQL_POOL_SIZE: '4' };

/**
 * Sends inserts, upserts, deletes and undos while the server is killed and restarted, then lets it finish.
 * The seed fixes the uploads and the kill delays. How they interleave is up to the machine.
 */
export async function runChaos({ database, tables, data, kills, seed, onKill = () => {} }) {
  const settings = await tables.prepare(database);
  const options = { data, environment: { ...database.environment, ...settings, ...tuning } };
  const random = seededRandom(seed);
  let server = await startServer(options);
  let isOver = false;
  let isDown = false;
  let retries = 0;

  async function retrying(action) {
    for (const deadline = Date.now() + 300_000; Date.now() < deadline; await sleep(50)) {
      // Any program may take a killed server's port, and its answer would pass for the server's.
      if (isDown) continue;
      const answer = await action().catch((error) => {
        if (!(error instanceof TypeError)) throw error;
      });
      if (answer) return answer;
    }
    throw new Error('The server did not answer for five minutes.');
  }

  function accepted(request) {
    return retrying(async () => {
      const response = await request();
      if (response.status !== 202)
        throw new Error(`A request got ${response.status}: ${await response.text()}`);
      return (await response.json()).correlationId;
    });
  }

  /** Kills can use up a message's deliveries. That is reported as failed, and a retry must put it right. */
  function settled(correlationId) {
    return retrying(async () => {
      const status = await server.finished(correlationId);
      if (status.state !== 'failed') return status;
      retries++;
      await server.get(`/api/imports/${correlationId}/retry`, { method: 'POST' });
    });
  }

  async function undo(correlationId) {
    await settled(correlationId);
    return settled(
      await accepted(() => server.request(`/api/imports/${correlationId}/undo`, { method: 'POST' })),
    );
  }

  async function client(number) {
    const workload = new Workload(number, seed * 100 + number, tables);
    const sent = [];
    while (!isOver || sent.length < fewestPerClient) {
      const upload = await (sent.length === 0 ? workload.first() : workload.next());
      const options = {
        query: `?mode=${upload.mode}`,
        headers: { 'idempotency-key': `${number}-${sent.length}` },
      };
      const correlationId = await accepted(() => server.submit(upload.rows, options));
      if (sent.length === 0) await settled(correlationId);
      sent.push({ ...upload, correlationId, undo: upload.isUndone ? await undo(correlationId) : undefined });
      const oldest = sent.at(-maxOpenPerClient);
      if (oldest) await retrying(() => server.finished(oldest.correlationId));
    }
    return sent;
  }

  async function killAgainAndAgain() {
    await eventually(async () => (await server.request('/api/health')).ok);
    for (let kill = 1; kill <= kills && !isOver; kill++) {
      // Counting receipts puts the kill in the thick of the work, however long the start took.
      const target = (await database.count('ingest.Receipt')) + 1 + random(12);
      await eventually(async () => isOver || (await database.count('ingest.Receipt')) >= target, 120);
      await sleep(random(80));
      isDown = true;
      await server.stop('SIGKILL');
      onKill(kill);
      server = await startServer(options);
      isDown = false;
    }
  }

  const workers = [
    killAgainAndAgain(),
    ...Array.from({ length: clientCount }, (_, number) => client(number)),
  ];
  try {
    const [, ...sent] = await Promise.all(workers.map((worker) => worker.finally(() => (isOver = true))));
    const imports = sent.flat();
    for (const each of imports) each.status = await settled(each.correlationId);
    return { imports, retries };
  } finally {
    await Promise.allSettled(workers);
    await server.stop();
  }
}
