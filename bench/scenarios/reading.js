import assert from 'node:assert/strict';
import { compareReleases } from '../support/compare-releases.js';
import { timed } from '../support/measure.js';
import { makeRows, toCsv } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';

const count = 100_000;

/** What the checks on tables and cells cost a plain file. `against` is a built checkout of a release without them. */
export async function reading({ database, repeats, against }) {
  const file = toCsv(makeRows(count));

  async function load(server) {
    await database.clear();
    const { ms, result } = await timed(() => importAll(server, file));
    assert.equal(result.length, count);
    return ms;
  }

  await withServer(database.environment, (ours) =>
    compareReleases(ours, load, { database, repeats, against }),
  );
}
