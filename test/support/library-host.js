// Runs the app through the Functions library's own invocation model and HTTP server, as the Node worker does.
// In front stands a proxy that passes requests on as the real host does. It prints its URL.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { Server, createServer, request as forward } from 'node:http';
import Module from 'node:module';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { router } from '../../dist/local/routes.js';

const functions = [];
let model;
const core = {
  setProgrammingModel: (given) => (model = given),
  registerFunction: (metadata, handler) => functions.push({ metadata, handler }),
  registerHook: () => {},
  log: () => {},
};
const { require } = Module.prototype;
Module.prototype.require = function (name) {
  return name === '@azure/functions-core' ? core : require.call(this, name);
};
const folder = new URL('../../dist/functions/', import.meta.url);
for (const file of readdirSync(folder)) await import(new URL(file, folder));

// The library would listen on every interface.
const { listen } = Server.prototype;
Server.prototype.listen = function (onListening) {
  return listen.call(this, 0, '127.0.0.1', onListening);
};
const { port } = new URL((await model.getCapabilities({})).HttpUri);

const route = router(
  functions.flatMap(({ metadata, handler }) => {
    const [binding, trigger] = Object.entries(metadata.bindings).find(([, { type }]) =>
      /Trigger$/.test(type),
    );
    return trigger.type === 'httpTrigger' ? { metadata, handler, binding, trigger } : [];
  }),
);

/** The body's top-level members come first, and the headers are added only if none has their name. */
function bindingData(body, params, headers) {
  const members = /^\s*\{/.test(body) ? Object.entries(JSON.parse(body)) : [];
  const data = [...members.filter(([, value]) => !Array.isArray(value)), ...Object.entries(params)];
  if (!data.some(([name]) => name.toLowerCase() === 'headers')) data.push(['Headers', headers]);
  const typed = (value) =>
    typeof value === 'object' ? { json: JSON.stringify(value) } : { string: String(value) };
  return Object.fromEntries(data.map(([name, value]) => [name, typed(value)]));
}

async function invoke({ metadata, handler, binding }, invocationId, triggerMetadata) {
  const request = { inputData: [{ name: binding }], triggerMetadata };
  const invocation = model.getInvocationModel({ invocationId, metadata, request, log: console.log });
  const { context, inputs } = await invocation.getArguments();
  await invocation.getResponse(context, await invocation.invokeFunction(context, inputs, handler));
}

const host = createServer(async (request, response) => {
  const { method, url, headers } = request;
  const { target, params } = route(method, url.split('?')[0]);
  const body = await buffer(request);
  const invocationId = randomUUID();
  invoke(target, invocationId, bindingData(body.toString(), params, headers)).catch(console.log);

  const added = {
    'x-ms-invocation-id': invocationId,
    'x-forwarded-host': headers.host,
    'x-forwarded-proto': 'http',
  };
  const proxied = forward({ host: '127.0.0.1', port, method, path: url, headers: { ...headers, ...added } });
  const [answer] = await once(proxied.end(body), 'response');
  await pipeline(answer, response.writeHead(answer.statusCode, answer.headers)).catch(() => {});
});
host.listen(() => console.log(`listening on http://127.0.0.1:${host.address().port} Storage - Ctrl-C`));
