import { randomUUID } from 'node:crypto';
import { afterAll, beforeAll, inject } from 'vitest';
import { openDatabase } from '../support/database.js';
import { projectRoot } from '../support/folders.js';
import { buildAt, serviceSettings } from './drive/build.js';
import { restoreDatabase } from './drive/database-copy.js';
import { Storage } from './drive/storage.js';

export const today = buildAt(projectRoot);

/** Gives a suite the database of a release and empty storage. `start` then runs today's code on them. */
export function useRestoredDatabase(release, engine) {
  const site = {
    async start() {
      const environment = { ...serviceSettings, ...site.storage.environment, ...site.database.environment };
      site.server = await today.serve({ environment });
    },
  };
  beforeAll(async () => {
    site.storage = new Storage(inject('storage'), `r${randomUUID().slice(0, 8)}`);
    site.database = await openDatabase(engine);
    await restoreDatabase(site.database, release.path(engine));
  });
  afterAll(async () => {
    await site.server?.stop();
    await site.database?.dropAll();
    await site.database?.close();
  });
  return site;
}
