import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { newFolder, projectRoot } from './folders.js';

export const mainScript = join(projectRoot, 'dist/cli/main.js');

/** The developer's own settings must not point a test at a real database or account. */
export function cleanEnvironment(extra = {}) {
  const ours =
    /^(SQL|AzureWebJobs|CATALOG_|PHOTO_|STORAGE_PREFIX|EVENTS_QUEUE|RECONCILE|RETENTION|CHUNK_|IMPORT_|UPLOAD_|npm_)/;
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))),
    ...extra,
  };
}

/** Starts the real `catalog-ingest serve` in a process of its own. */
export async function startServer({
  data = newFolder(),
  port = 0,
  environment,
  flags = [],
  command,
  cwd = projectRoot,
} = {}) {
  const [program, ...rest] = command ?? [process.execPath, mainScript, 'serve'];
  const child = spawn(program, [...rest, '--port', String(port), '--data', data, ...flags], {
    cwd,
    env: cleanEnvironment(environment),
  });
  const exited = once(child, 'exit');
  let output = '';
  await new Promise((resolve, reject) => {
    const read = (text) => {
      output = (output + text).slice(-200_000);
      if (output.includes('Ctrl-C')) resolve();
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('close', (code) => reject(new Error(`The server exited with ${code}: ${output}`)));
  });

  const url = /listening on (\S+)/.exec(output)[1];
  return {
    url,
    data,
    pid: child.pid,
    storage: /Storage +(\S+)/.exec(output)[1],
    output: () => output,
    ...apiClient(url),
    async stop(signal = 'SIGINT') {
      child.kill(signal);
      return (await exited)[0];
    },
  };
}

export function apiClient(url) {
  const request = (path, init) => fetch(new URL(path, url), init);

  async function get(path, init) {
    const response = await request(path, init);
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return response.json();
  }

  /** Sends FormData, text and bytes as they are, and anything else as JSON. */
  function submit(body, { query = '', headers } = {}) {
    const isRaw = body instanceof FormData || typeof body === 'string' || body instanceof Uint8Array;
    return request(`/api/imports${query}`, {
      method: 'POST',
      body: isRaw ? body : JSON.stringify(body),
      headers,
    });
  }

  /** The final status, with every page of results. */
  async function finished(correlationId, seconds = 100) {
    const deadline = Date.now() + seconds * 1000;
    const path = `/api/imports/${correlationId}`;
    for (;;) {
      const { endedAt, isPartial } = await get(`${path}?limit=0`, { headers: { prefer: 'wait=5' } });
      if (endedAt && !isPartial) break;
      if (Date.now() > deadline) throw new Error(`The import ${correlationId} did not end in ${seconds} s.`);
    }
    const status = await get(`${path}?limit=1000`);
    for (let page = status; page.next;) status.results.push(...(page = await get(page.next)).results);
    return status;
  }

  async function run(body, options) {
    const response = await submit(body, options);
    if (!response.ok) throw new Error(`The upload got ${response.status}: ${await response.text()}`);
    return finished((await response.json()).correlationId);
  }
  return { request, get, submit, finished, run };
}

export function runCommand(args, { environment, cwd = projectRoot, script = mainScript } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: cleanEnvironment(environment), maxBuffer: 1e8, timeout: 110_000 };
    execFile(process.execPath, [script, ...args], options, (error, stdout, stderr) => {
      resolve({ code: error ? error.code : 0, stdout, stderr });
    });
  });
}

/** Resolves with the first truthy answer. */
export async function eventually(check, seconds = 60) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(20)) {
    const answer = await check();
    if (answer) return answer;
  }
  throw new Error(`This did not come true in ${seconds} s: ${check}`);
}
