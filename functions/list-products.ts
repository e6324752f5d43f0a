import { app } from '@azure/functions';
import { productsQuery, readQuery } from '../shared/http/queries.js';
import { respond } from '../shared/http/respond.js';
import { beforeFirstId, listProducts } from '../shared/products/read.js';

app.http('listProducts', {
  methods: ['GET'],
  route: 'products',
  authLevel: 'function',
  handler: respond(async (request, { catalog }) => {
    const { limit, after = beforeFirstId, q, productNumber } = readQuery(request, productsQuery);
    return { jsonBody: await listProducts(catalog, { limit, after, search: q, productNumber }) };
  }),
});
