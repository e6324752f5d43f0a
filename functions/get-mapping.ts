import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';

app.http('getMapping', {
  methods: ['GET'],
  route: 'mapping',
  authLevel: 'function',
  handler: respond(async (_request, { mappings }) => ({ jsonBody: (await mappings.current()).snapshot })),
});
