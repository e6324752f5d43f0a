// Deletes and undos, with the journals, marks and kept images that they leave.
import assert from 'node:assert/strict';
import { post, readProducts } from '../drive/answers.js';
import { inlinePhoto, products } from './inputs.js';
import { submit } from './open-imports.js';

const upsert = { query: '?mode=upsert' };
const deletion = { query: '?mode=delete' };
const upsertById = { query: '?mode=upsert&match=productId' };

const numbersOf = (rows) => rows.map(({ productNumber }) => ({ productNumber }));

function assertOutcomes({ results }, outcomes) {
  assert.deepEqual(
    results.map(({ outcome }) => outcome),
    outcomes,
  );
}

/** Products with a row in every table. Red stays in use, so deleting them leaves no photo without a product. */
async function furnished(label, count, colour = 'red') {
  const photos = [await inlinePhoto(colour)];
  return products(label, count, (number) => ({
    photos,
    category: `${label} > ${label} Parts`,
    model: `${label} Ω`,
    weight: '1.25',
    weightUnit: 'KG',
    sellStartDate: '2024-02-29T13:45:10Z',
    inventory: [
      { location: 'Shop Floor', quantity: number, shelf: 'D', bin: 3 },
      { location: `${label} Room`, quantity: 40 },
    ],
  }));
}

async function startUndo(server, correlationId) {
  return (await post(server, `/api/imports/${correlationId}/undo`)).correlationId;
}

async function readNamed(server, rows) {
  const all = await readProducts(server);
  return Object.fromEntries(rows.map(({ name }) => [name, all[name]]));
}

async function deleteProducts({ server, ids }) {
  const rows = await furnished('Deleted', 3);
  await server.run(rows);
  const before = await readNamed(server, rows);
  const status = await server.run(numbersOf([...rows, { productNumber: 'UNKNOWN' }]), deletion);
  assertOutcomes(status, ['deleted', 'deleted', 'deleted', 'unchanged']);
  ids.deleted = status.correlationId;
  return before;
}

async function editProducts({ server, ids }) {
  const rows = await furnished('Edited', 3);
  const { results } = await server.run(rows);
  const before = await readNamed(server, rows);
  const edits = [
    { productNumber: 'EDITED-ANEW', listPrice: '900', weight: null, weightUnit: null, color: 'Plum' },
    { photos: [await inlinePhoto('blue')], model: 'Another Model' },
    {
      inventory: [
        { location: 'Shop Floor', quantity: 77 },
        { location: 'Loft', quantity: 1 },
      ],
    },
  ].map((edit, index) => ({ productId: results[index].productId, ...edit }));
  const status = await server.run(edits, upsertById);
  assertOutcomes(status, ['updated', 'updated', 'updated']);
  ids.edited = status.correlationId;
  return before;
}

/** No other product has this photo, so the undo removes it and keeps its bytes. */
async function undoInsert({ server, database, ids }) {
  const rows = await furnished('Undone', 3, 'olive');
  ids.undoneInsert = (await server.run(rows)).correlationId;
  const before = await readNamed(server, rows);
  ids.undo = await startUndo(server, ids.undoneInsert);
  assertOutcomes(await server.finished(ids.undo), ['deleted', 'deleted', 'deleted']);
  assert((await database.count('ingest.KeptValue')) > 0, 'No image was kept.');
  return before;
}

/** A product comes back under a new key, so that only a mark leads from its earlier imports to it. */
async function moveProduct({ server, database, ids }) {
  const rows = await furnished('Moved', 1);
  const [{ productId }] = (await server.run(rows)).results;
  ids.beforeMove = (await server.run([{ ...numbersOf(rows)[0], color: 'Sand' }], upsert)).correlationId;
  const { correlationId } = await server.run(numbersOf(rows), deletion);
  await takeKey(database, productId);
  ids.moved = await startUndo(server, correlationId);
  const [back] = (await server.finished(ids.moved)).results;
  assert.equal(back.warnings[0].code, 'new_key');
}

function takeKey(database, productId) {
  const copied = `MakeFlag, FinishedGoodsFlag, SafetyStockLevel, ReorderPoint, StandardCost, ListPrice,
    DaysToManufacture, SellStartDate, ModifiedDate`;
  const insert = `INSERT INTO Production.Product (ProductID, Name, ProductNumber, rowguid, ${copied})
    SELECT ${productId}, 'Squatter', 'SQUATTER', '00000000-0000-4000-8000-000000000001', ${copied}
    FROM Production.Product WHERE ProductNumber = 'BL-1';`;
  const allow = (state) => `SET IDENTITY_INSERT Production.Product ${state};`;
  return database.sql(database.engine === 'sqlite' ? insert : `${allow('ON')} ${insert} ${allow('OFF')}`);
}

/** Runs imports to their end. Returns, by import, the products that an undo of it must give back. */
export function runEndedRemovals(scene) {
  return scene.gate.whileOpen(['chunks'], async () => {
    const deleted = await deleteProducts(scene);
    const edited = await editProducts(scene);
    const undo = await undoInsert(scene);
    await moveProduct(scene);
    return { deleted, edited, undo };
  });
}

/** Delivers chunks until some rows are written, and parks the messages of the rest. */
async function stopHalfWay({ server, storage, gate, parked }, correlationId) {
  let counts;
  do {
    assert((await storage.count('chunks')) > 0, 'The import has no chunk to run.');
    await gate.deliverOnce('chunks');
    ({ counts } = await server.get(`/api/imports/${correlationId}`));
  } while (counts.inserted + counts.updated + counts.deleted === 0);
  assert(counts.pending > 0, 'The import is not in mid-flight.');
  parked.push(...(await storage.take('chunks')));
}

async function stopDeleteHalfWay(scene) {
  const { server, gate, ids } = scene;
  const rows = await furnished('Going', 5);
  await gate.whileOpen(['chunks'], () => server.run(rows));
  ids.halfDeleted = await submit(server, numbersOf(rows), deletion);
  await stopHalfWay(scene, ids.halfDeleted);
}

async function stopUndoHalfWay(scene) {
  const { server, gate, ids } = scene;
  const rows = await furnished('Returning', 5);
  const { correlationId } = await gate.whileOpen(['chunks'], async () => {
    await server.run(rows);
    return server.run(numbersOf(rows), deletion);
  });
  ids.halfUndone = await startUndo(server, correlationId);
  await stopHalfWay(scene, ids.halfUndone);
}

/** An upsert is still queued when a later import deletes its product. Only a mark keeps that from coming back. */
async function deleteAheadOfUpsert({ server, storage, gate, ids, parked }) {
  const rows = products('Outrun', 1);
  await gate.whileOpen(['chunks'], () => server.run(rows));
  ids.outrun = await submit(server, rows, upsert);
  parked.push(...(await storage.take('chunks')));
  assertOutcomes(await gate.whileOpen(['chunks'], () => server.run(numbersOf(rows), deletion)), ['deleted']);
}

async function queueUpsertById({ server, storage, gate, ids, parked }) {
  const { results } = await gate.whileOpen(['chunks'], () => server.run(products('Renumbered', 1)));
  const row = { productId: results[0].productId, productNumber: 'RENUMBERED-ANEW' };
  ids.renumbered = await submit(server, [row], upsertById);
  parked.push(...(await storage.take('chunks')));
}

/** Leaves imports unfinished, and moves their messages to `parked`. */
export async function leaveRemovalsOpen(scene) {
  await stopDeleteHalfWay(scene);
  await stopUndoHalfWay(scene);
  await deleteAheadOfUpsert(scene);
  await queueUpsertById(scene);
}
