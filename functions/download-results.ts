import { app } from '@azure/functions';
import { csvType, download } from '../shared/http/download.js';
import { respond } from '../shared/http/respond.js';
import { resultsCsv } from '../shared/imports/status/downloads.js';
import { requireManifest } from '../shared/imports/stored/manifest.js';

app.http('downloadResults', {
  methods: ['GET'],
  route: 'imports/{correlationId}/results.csv',
  authLevel: 'function',
  handler: respond(async ({ params }, services, invocation) => {
    const { manifest } = await requireManifest(services.storage.blobs, params.correlationId ?? '');
    return download(
      `results-${manifest.correlationId}.csv`,
      csvType,
      resultsCsv(services, manifest),
      invocation,
    );
  }),
});
