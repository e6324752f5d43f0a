import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { photoResponse } from '../shared/http/responses.js';

app.http('getPhoto', {
  methods: ['GET'],
  route: 'photos/{photoId}',
  authLevel: 'function',
  handler: respond((request, services) => photoResponse(services, request.params.photoId ?? '', 'original')),
});
