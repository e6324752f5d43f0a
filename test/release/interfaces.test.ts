import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { commandLosses } from './compare/commands.js';
import { apiLosses } from './compare/openapi.js';
import { losses } from './compare/subset.js';
import { pinnedReleases } from './fixtures.js';
import { readCommands } from './probes/commands.js';
import { probeRuns } from './probes/runs.js';
import { probeRoutes, serveForProbes } from './probes/service.js';
import { probeSettings } from './probes/settings.js';
import { today } from './restore.js';

describe('what the releases offer', () => {
  let server;
  beforeAll(async () => void (server = await serveForProbes(today)));
  afterAll(() => server?.stop());

  function expectNoLosses(file, current, compare = losses) {
    for (const release of pinnedReleases()) {
      expect.soft(compare(release.json(file), current), `since ${release.commit}`).toEqual([]);
    }
  }

  it('keeps every route, parameter, field and enum value', async () => {
    expectNoLosses('openapi.json', await server.get('/api/openapi.json'), apiLosses);
  });

  it('keeps the page, and which routes need the key', async () => {
    expectNoLosses('routes.json', await probeRoutes(server));
  });

  it('keeps every command, argument and flag', async () => {
    expectNoLosses('commands.json', await readCommands(today), commandLosses);
  });

  it('keeps the exit codes, and the members of --json', async () => {
    expectNoLosses('runs.json', await probeRuns(today, server));
  });

  it('keeps every setting, and the names of containers and queues', async () => {
    expectNoLosses('settings.json', await probeSettings(today, server));
  });
});
