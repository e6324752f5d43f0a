import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { reconcile } from '../shared/imports/reconcile/reconcile.js';

app.http('runReconciliation', {
  methods: ['POST'],
  route: 'reconciliations',
  authLevel: 'function',
  handler: respond(async (_request, services, { log }) => ({
    jsonBody: await reconcile(services, 'request', log),
  })),
});
