import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeAll, beforeEach } from 'vitest';

/** A shop's image server on loopback. `routes` has, by path, the bytes or a function of the response and the try. */
export function usePhotoServer() {
  const shop = { routes: {}, requests: [] };
  const server = createServer(({ url }, response) => {
    shop.requests.push(url);
    const route = shop.routes[url];
    if (typeof route === 'function') route(response, shop.requests.filter((each) => each === url).length);
    else response.writeHead(route ? 200 : 404).end(route);
  });
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    shop.port = server.address().port;
    shop.origin = `http://127.0.0.1:${shop.port}`;
  });
  beforeEach(() => void Object.assign(shop, { routes: {}, requests: [] }));
  afterAll(() => {
    server.closeAllConnections();
    server.close();
  });
  return shop;
}

export const answer = (status, headers) => (response) => response.writeHead(status, headers).end();
