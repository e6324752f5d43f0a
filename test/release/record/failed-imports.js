import assert from 'node:assert/strict';
import { eventually } from '../../support/server.js';
import { endOf, post } from '../drive/answers.js';
import { inlinePhoto, products } from './inputs.js';
import { runFirstChunks, submit } from './open-imports.js';

/** A trigger that names a missing table is neither an outage nor a row's fault, so the host poisons the message. */
const brokenTrigger = {
  sqlite: 'CREATE TRIGGER Broken AFTER INSERT ON Product BEGIN DELETE FROM Missing; END',
  sqlserver: 'CREATE TRIGGER Production.Broken ON Production.Product AFTER INSERT AS DELETE FROM dbo.Missing',
};

/** Leaves one import with failed rows, one whose retry is queued, and one whose message is poisoned. */
export async function failImports(scene) {
  const { server, storage, gate, database, ids, parked } = scene;
  const photos = [await inlinePhoto('brown')];
  const lastHasPhoto = (number) => (number === 5 ? { photos } : {});
  ids.failed = await submit(server, products('Failed', 5, lastHasPhoto));
  await storage.send(await runFirstChunks(scene, ids.failed));
  ids.retried = await submit(server, products('Retried', 1));
  ids.poisoned = await submit(server, products('Poisoned', 1));

  await database.sql(brokenTrigger[database.engine]);
  const queued = await storage.count('chunks');
  await gate.whileOpen(['chunks'], () =>
    eventually(async () => (await storage.count('chunks-poison')) === queued, 300),
  );
  for (const message of await storage.take('chunks-poison')) {
    if (message.text.includes(ids.poisoned)) parked.push(message);
    else await storage.send([message]);
  }
  await gate.deliverOnce('chunks-poison');
  for (const id of [ids.failed, ids.retried]) assert.equal((await endOf(server, id)).state, 'failed');
  await database.sql('DROP TRIGGER Production.Broken');

  await post(server, `/api/imports/${ids.retried}/retry`);
  parked.push(...(await storage.take('chunks')));
}
