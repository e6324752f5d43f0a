import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { csvType, download } from '../shared/http/responses.js';
import { resultsCsv } from '../shared/imports/downloads.js';
import { requireManifest } from '../shared/imports/stored/manifest.js';

app.http('downloadResults', {
  methods: ['GET'],
  route: 'imports/{correlationId}/results.csv',
  authLevel: 'function',
  handler: respond(async ({ params }, services) => {
    const { manifest } = await requireManifest(services.storage.blobs, params.correlationId ?? '');
    return download(`results-${manifest.correlationId}.csv`, csvType, resultsCsv(services, manifest));
  }),
});
