import assert from 'node:assert/strict';
import { eventually } from '../../support/server.js';
import { endOf, post } from '../drive/answers.js';
import { inlinePhoto, products } from './inputs.js';
import { runFirstChunks, submit } from './open-imports.js';

/** A missing column is neither an outage nor a row's fault, so the host poisons the message. */
const renameColumn = {
  sqlite: (from, to) => `ALTER TABLE Product RENAME COLUMN ${from} TO ${to}`,
  sqlserver: (from, to) => `EXEC sp_rename 'Production.Product.${from}', '${to}', 'COLUMN'`,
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

  await database.sql(renameColumn[database.engine]('ProductNumber', 'Hidden'));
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
  await database.sql(renameColumn[database.engine]('Hidden', 'ProductNumber'));

  await post(server, `/api/imports/${ids.retried}/retry`);
  parked.push(...(await storage.take('chunks')));
}
