import { request as forward } from 'node:http';
import { eventually } from '../../support/server.js';
import { listenOnLoopback } from '../drive/loopback.js';

const noMessages = '<?xml version="1.0" encoding="utf-8"?><QueueMessagesList/>';

/**
 * Stands between a service and its queues, and makes them look empty unless told otherwise.
 * That stops an import between two chunks with no race, and with no change to the release.
 */
export async function openQueueGate(storage) {
  const target = new URL(storage.queueService.url);
  /** For each queue, how many more polls get through. */
  const allowedPolls = new Map();
  let underWay = 0;
  let deleted = 0;

  function mayPass({ method, url }) {
    const polled = new RegExp(`/${storage.prefix}-([\\w-]+)/messages(\\?|$)`).exec(url)?.[1];
    if (method !== 'GET' || !polled) return true;
    const allowed = allowedPolls.get(polled) ?? 0;
    if (allowed > 0) allowedPolls.set(polled, allowed - 1);
    return allowed > 0;
  }

  const proxy = await listenOnLoopback((request, response) => {
    if (!mayPass(request)) return response.setHeader('content-type', 'application/xml').end(noMessages);
    const { method, headers, url } = request;
    underWay++;
    const upstream = forward(new URL(url, target), { method, headers }, (answer) => {
      underWay--;
      if (method === 'DELETE') deleted++;
      answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(upstream);
  });

  return {
    connectionString: storage.environment.AzureWebJobsStorage.replace(target.host, proxy.address),
    close: proxy.close,

    /** Delivers from these queues for as long as `work` takes. */
    async whileOpen(queues, work) {
      for (const queue of queues) allowedPolls.set(queue, Infinity);
      const result = await work();
      for (const queue of queues) await eventually(async () => (await storage.count(queue)) === 0);
      allowedPolls.clear();
      await eventually(() => underWay === 0);
      return result;
    },

    /** Lets the service handle what is on the queue now, and none of the messages that this leads to. */
    async deliverOnce(queue) {
      const goal = deleted + (await storage.count(queue));
      allowedPolls.set(queue, 1);
      await eventually(() => deleted >= goal);
    },
  };
}
