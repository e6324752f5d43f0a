import { checkIdentities, interleave, timed } from '../support/measure.js';
import { resetTables } from '../support/tables.js';
import { peers } from './peers.js';

/** `use` gets a writer for each library, made by `work`. */
export async function withPeers(config, work, use) {
  const open = await Promise.all(
    Object.entries(peers).map(async ([name, connect]) => [name, await connect(config)]),
  );
  try {
    return await use(Object.fromEntries(open.map(([name, library]) => [name, work(library)])));
  } finally {
    await Promise.all(open.map(([, { close }]) => close()));
  }
}

/** Times each writer on the same rows and new tables, after a warm-up, and checks its identities every time. */
export async function contest({ database, catalog, writers, rows, repeats, warmUpRows = 400 }) {
  async function run(write, someRows) {
    const subcategoryIds = await resetTables(database, catalog);
    const { ms, result } = await timed(() => write(someRows, subcategoryIds));
    await checkIdentities(database, someRows, result);
    return ms;
  }
  for (const write of Object.values(writers)) await run(write, rows.slice(0, warmUpRows));
  return interleave(
    Object.fromEntries(Object.entries(writers).map(([name, write]) => [name, () => run(write, rows)])),
    repeats,
  );
}

export function fastestPeer(times) {
  return Object.keys(peers).sort((a, b) => times[a] - times[b])[0];
}
