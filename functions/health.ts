import { app } from '@azure/functions';
import { checkHealth } from '../shared/http/health.js';
import { respond } from '../shared/http/respond.js';

app.http('health', {
  methods: ['GET'],
  route: 'health',
  authLevel: 'anonymous',
  handler: respond(async (_request, services, { log }) => ({ jsonBody: await checkHealth(services, log) })),
});
