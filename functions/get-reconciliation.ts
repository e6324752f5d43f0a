import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { readLatestReport } from '../shared/imports/reconcile/report.js';
import { Problem } from '../shared/problem.js';

app.http('getReconciliation', {
  methods: ['GET'],
  route: 'reconciliations/latest',
  authLevel: 'function',
  handler: respond(async (_request, { storage }) => {
    const report = await readLatestReport(storage.blobs);
    if (!report)
      throw new Problem(
        404,
        'not_found',
        'No reconciliation has run yet. POST /api/reconciliations runs one.',
      );
    return { jsonBody: report };
  }),
});
