import { app } from '@azure/functions';
import { pageFile } from '../shared/http/page-files.js';
import { respond } from '../shared/http/respond.js';

// The page holds no data. It asks for the key when the API does.
app.http('page', {
  methods: ['GET'],
  route: 'ui/{file?}',
  authLevel: 'anonymous',
  handler: respond(({ params }) => pageFile(params.file || 'index.html')),
});
