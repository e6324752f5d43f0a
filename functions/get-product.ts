import { app } from '@azure/functions';
import { respond } from '../shared/http/respond.js';
import { getProduct } from '../shared/products/read.js';

app.http('getProduct', {
  methods: ['GET'],
  route: 'products/{productId}',
  authLevel: 'function',
  handler: respond(async (request, { catalog, mappings }) => ({
    jsonBody: await getProduct(catalog, await mappings.current(), request.params.productId ?? ''),
  })),
});
