import { once } from 'node:events';
import { createServer } from 'node:http';

/** An HTTP server of our own, on a free port. */
export async function listenOnLoopback(answer) {
  const server = createServer(answer);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  return { server, address, url: `http://${address}`, close: () => server.close().closeAllConnections() };
}
