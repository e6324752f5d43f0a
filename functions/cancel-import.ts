import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { statusResponse } from '../shared/http/responses.js';
import { cancelImport } from '../shared/imports/cancel-and-retry.js';
import { firstPage, readStatus } from '../shared/imports/status/status.js';

app.http('cancelImport', {
  methods: ['POST'],
  route: 'imports/{correlationId}/cancel',
  authLevel: 'function',
  handler: respond(async (request, services, { log }) => {
    const manifest = await cancelImport(services, request.params.correlationId ?? '', log);
    const status = await readStatus(services, manifest, firstPage);
    return statusResponse(status.endedAt ? 200 : 202, status);
  }),
});
