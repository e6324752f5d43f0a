import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { listFields } from '../shared/products/field-list.js';

app.http('listFields', {
  methods: ['GET'],
  route: 'fields',
  authLevel: 'function',
  handler: respond(async (_request, { mappings }) => ({ jsonBody: listFields(await mappings.current()) })),
});
