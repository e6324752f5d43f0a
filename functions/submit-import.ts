import { app } from '@azure/functions';
import { preferredWait } from '../shared/http/queries.js';
import { respond } from '../shared/http/respond.js';
import { statusResponse } from '../shared/http/responses.js';
import { toSubmission } from '../shared/http/submission.js';
import { acceptImport } from '../shared/imports/accept/accept.js';
import { Progress } from '../shared/imports/status/progress.js';
import { firstPage, readStatus, statusOf } from '../shared/imports/status/status.js';
import { waitForEnd } from '../shared/imports/status/wait.js';

app.http('submitImport', {
  methods: ['POST'],
  route: 'imports',
  authLevel: 'function',
  handler: respond(async (request, services, { log }) => {
    const submission = await toSubmission(request, services.storage.blobs);
    const { manifest, isReplay } = await acceptImport(services, submission, log);
    const wait = preferredWait(request);
    const hasEnded = wait > 0 && (await waitForEnd(services, manifest, wait));

    // A new import has no receipts yet, so its answer need not wait for the database.
    const status =
      wait > 0 || isReplay
        ? await readStatus(services, manifest, firstPage)
        : await statusOf(services, new Progress(manifest), firstPage);
    return statusResponse(
      hasEnded && !status.isPartial ? 200 : 202,
      status,
      isReplay ? { 'idempotent-replayed': 'true' } : {},
    );
  }),
});
