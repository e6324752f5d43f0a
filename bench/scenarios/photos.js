import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import pMap from 'p-map';
import sharp from 'sharp';
import { checkIdentities, interleave, peakMemory, printRatio, timed } from '../support/measure.js';
import { slices } from '../support/rows.js';
import { importAll, withServer } from '../support/service.js';
import { connectCatalog, resetTables } from '../support/tables.js';

const count = 500;
const photosPerRequest = 40;
const scriptPath = new URL('../writers/photo-script.js', import.meta.url);

/** A 12-megapixel JPEG of about 2 MB. Bytes after its end make each copy a different image at the same cost. */
async function makePhotos() {
  const raw = { width: 400, height: 300, channels: 3 };
  const base = await sharp(randomBytes(400 * 300 * 3), { raw })
    .resize(4000, 3000)
    .jpeg({ quality: 72 })
    .toBuffer();
  return Array.from({ length: count }, (_, index) => ({
    productNumber: `F-${index}`,
    photo: { fileName: `${index}.jpg`, bytes: Buffer.concat([base, randomBytes(16)]) },
  }));
}

async function toRequestBody(rows) {
  const form = new FormData();
  const lines = rows.map(
    ({ productNumber, photo }) => `${productNumber},Frame ${productNumber},1,${photo.fileName}`,
  );
  form.append('file', new Blob([['sku,name,price,photo', ...lines].join('\n')]), 'list.csv');
  for (const { photo } of rows) form.append('photo', new Blob([photo.bytes]), photo.fileName);
  const encoded = new Response(form);
  return {
    headers: { 'content-type': encoded.headers.get('content-type') },
    body: Buffer.from(await encoded.arrayBuffer()),
  };
}

export async function photos({ database, repeats }) {
  const catalog = await connectCatalog(database);
  const rows = await makePhotos();
  const requests = await Promise.all(slices(rows, photosPerRequest).map(toRequestBody));
  console.log(
    `${count} photos of ${(rows[0].photo.bytes.length / 1e6).toFixed(1)} MB, in ${requests.length} requests, three at a time`,
  );

  async function measure(send) {
    const { ms, result } = await timed(() => pMap(requests, send, { concurrency: 3 }));
    await checkIdentities(database, rows, result.flat());
    return ms;
  }

  const peaks = [];
  async function service(server) {
    const ms = await measure(({ body, headers }) => importAll(server, body, { headers }));
    peaks.push(peakMemory(server.pid));
    return ms;
  }

  /** Of the idle service, it uses only Azurite. */
  async function script({ storage }) {
    const child = fork(scriptPath, [
      JSON.stringify({ storage, config: database.config, path: database.path }),
    ]);
    try {
      const [url] = await once(child, 'message');
      return await measure(async (request) => (await fetch(url, { method: 'POST', ...request })).json());
    } finally {
      child.disconnect();
      await once(child, 'exit');
    }
  }

  const onNewTables = (method) => async () => {
    await resetTables(database, catalog);
    return withServer(database.environment, method);
  };
  const times = await interleave({ service: onNewTables(service), script: onNewTables(script) }, repeats);
  printRatio('a plain script', times.script, times.service, count);
  console.log(`Peak memory of the serving process: ${peaks.join(', ')}`);
  await catalog.close();
}
