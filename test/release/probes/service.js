import { firstReconciliation } from '../drive/build.js';

export const key = 'a-key-for-the-probes';

/** A service with every default, but for a key. */
export async function serveForProbes(build) {
  const server = await build.serve({ environment: { CATALOG_INGEST_KEY: key } });
  const request = (path) => server.request(path, { headers: { 'x-functions-key': key } });
  await firstReconciliation({ request });
  // The health check creates the containers and queues.
  await request('/api/health');
  return server;
}

/** The page's routes are here because the OpenAPI document leaves them out. */
const paths = ['/', '/api/ui', '/api/health', '/api/openapi.json', '/api/imports', '/api/imports/unknown'];

/** What each path answers with the key and without it. */
export async function probeRoutes(server) {
  async function answerTo(path, headers) {
    const response = await server.request(path, { headers });
    const type = response.headers.get('content-type')?.split(';')[0];
    const text = await response.text();
    const code = type === 'application/problem+json' ? JSON.parse(text).code : undefined;
    return { status: response.status, type, code };
  }
  const answers = {};
  for (const path of paths) {
    answers[path] = {
      withKey: await answerTo(path, { 'x-functions-key': key }),
      statusWithoutKey: (await answerTo(path)).status,
    };
  }
  return answers;
}
