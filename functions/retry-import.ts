import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { statusResponse } from '../shared/http/responses.js';
import { retryImport } from '../shared/imports/cancel-and-retry.js';
import { firstPage, readStatus } from '../shared/imports/status/status.js';

app.http('retryImport', {
  methods: ['POST'],
  route: 'imports/{correlationId}/retry',
  authLevel: 'function',
  handler: respond(async (request, services, { log }) => {
    const manifest = await retryImport(services, request.params.correlationId ?? '', log);
    return statusResponse(202, await readStatus(services, manifest, firstPage));
  }),
});
