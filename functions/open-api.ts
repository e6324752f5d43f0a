import { app } from '@azure/functions';
import { openApiDocument } from '../shared/http/openapi.js';
import { respond } from '../shared/http/respond.js';

app.http('openApi', {
  methods: ['GET'],
  route: 'openapi.json',
  authLevel: 'anonymous',
  handler: respond(async (_request, { mappings }) => ({
    jsonBody: openApiDocument(await mappings.current()),
  })),
});
