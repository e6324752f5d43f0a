import { resolve } from 'node:path';
import { interleave } from './measure.js';
import { withServer } from './service.js';

/** Times `work` on our server and, on the same tables, on that of the built checkout `against`. Each warms up once. */
export async function compareReleases(ours, work, { database, repeats, against }) {
  async function compare(servers) {
    for (const server of Object.values(servers)) await work(server);
    const methods = Object.entries(servers).map(([name, server]) => [name, () => work(server)]);
    const times = await interleave(Object.fromEntries(methods), repeats);
    if (!times.theirs) return;
    const ratio = (times.ours / times.theirs).toFixed(2);
    console.log(`${ratio} times as long (${times.ours.toFixed(0)} against ${times.theirs.toFixed(0)} ms)`);
  }

  if (!against) return compare({ ours });
  const script = resolve(against, 'dist/cli/main.js');
  return withServer(database.environment, (theirs) => compare({ ours, theirs }), script);
}
