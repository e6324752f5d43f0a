import { app } from '@azure/functions';
import { csvType, download } from '../shared/http/download.js';
import { respond } from '../shared/http/respond.js';
import { rejectedCsv } from '../shared/imports/status/downloads.js';
import { requireManifest } from '../shared/imports/stored/manifest.js';

app.http('downloadRejected', {
  methods: ['GET'],
  route: 'imports/{correlationId}/rejected.csv',
  authLevel: 'function',
  handler: respond(async ({ params }, services, invocation) => {
    const { manifest } = await requireManifest(services.storage.blobs, params.correlationId ?? '');
    return download(
      `rejected-${manifest.correlationId}.csv`,
      csvType,
      rejectedCsv(services, manifest),
      invocation,
    );
  }),
});
