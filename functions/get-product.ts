import { app } from '@azure/functions';
import { readId } from '../shared/http/queries.js';
import { respond } from '../shared/http/respond.js';
import { getProduct } from '../shared/products/read.js';

app.http('getProduct', {
  methods: ['GET'],
  route: 'products/{productId}',
  authLevel: 'function',
  handler: respond(async (request, { catalog }) => ({
    jsonBody: await getProduct(catalog, readId(request, 'productId')),
  })),
});
