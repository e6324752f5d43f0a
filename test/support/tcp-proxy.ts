import { once } from 'node:events';
import { connect, createServer } from 'node:net';

/** Stands between the service and its T-SQL server, to cut what a network can cut. */
export async function startProxy(host, port) {
  const sockets = new Set();
  const proxy = { port: 0, isDown: false, cutsNextReply: false, takeDown, close };

  const server = createServer({ noDelay: true }, (client) => {
    if (proxy.isDown) return client.destroy();
    const upstream = connect({ host, port, noDelay: true });
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => {});
      socket.on('close', () => {
        sockets.delete(socket);
        client.destroy();
        upstream.destroy();
      });
    }
    client.pipe(upstream);
    upstream.on('data', (reply) => {
      if (!proxy.cutsNextReply) return client.write(reply);
      proxy.cutsNextReply = false;
      client.destroy();
    });
  });

  function takeDown() {
    proxy.isDown = true;
    for (const socket of sockets) socket.destroy();
  }

  function close() {
    takeDown();
    server.close();
  }

  await once(server.listen(0, '127.0.0.1'), 'listening');
  proxy.port = server.address().port;
  return proxy;
}
