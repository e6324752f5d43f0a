import { app } from '@azure/functions';
import { statusQuery } from '../shared/http/queries/imports.js';
import { preferredWait, readQuery } from '../shared/http/queries/read-query.js';
import { respond } from '../shared/http/respond.js';
import { statusResponse } from '../shared/http/responses.js';
import { readStatus } from '../shared/imports/status/status.js';
import { requireManifest } from '../shared/imports/stored/manifest.js';
import { waitForEnd } from '../shared/imports/status/wait.js';

app.http('getImport', {
  methods: ['GET'],
  route: 'imports/{correlationId}',
  authLevel: 'function',
  handler: respond(async (request, services) => {
    const page = readQuery(request, statusQuery);
    const { manifest } = await requireManifest(services.storage.blobs, request.params.correlationId ?? '');
    const wait = preferredWait(request);
    const ended = wait > 0 ? await waitForEnd(services, manifest, wait) : undefined;
    return statusResponse(200, await readStatus(services, manifest, page, ended));
  }),
});
