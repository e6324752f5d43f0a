import assert from 'node:assert/strict';
import { endOf, sendKeyed } from '../drive/answers.js';
import { fullProduct, inlinePhoto } from './inputs.js';

/** Runs imports to their end, and returns the two requests that a test can send again. */
export async function runEndedImports({ build, server, storage, gate, inputs, ids }) {
  const command = ['import', 'catalog.csv', '--photos', 'photos', '--json'];
  const keyed = {
    key: 'order-1',
    query: '?mode=upsert&decimal=dot',
    body: JSON.stringify([{ ...fullProduct, photos: [await inlinePhoto('green')] }]),
  };

  await gate.whileOpen(['chunks', 'intake'], async () => {
    const { stdout } = await build.run([...command, '--url', server.url], { cwd: inputs });
    const { correlationId, counts } = JSON.parse(stdout);
    assert.deepEqual([counts.inserted, counts.rejected], [7, 1]);
    ids.file = correlationId;

    ids.keyed = (await (await sendKeyed(server, keyed)).json()).correlationId;
    await endOf(server, ids.keyed);

    const prices = 'sku;price\nBL-1;15,90\nGL-1;29\n';
    ids.upsert = (await server.run(prices, { query: '?mode=upsert' })).correlationId;

    const clash = 'name,price\nBrass Bell,1\nNever Stored,2\n';
    ids.dryRun = (await server.run(clash, { query: '?dryRun=true' })).correlationId;

    ids.refusedMessage = 'refused-message';
    await storage.send([{ queue: 'intake', text: JSON.stringify({ correlationId: ids.refusedMessage }) }]);
    await endOf(server, ids.refusedMessage);
  });
  return { command, keyed };
}
