import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openCatalog } from '../../shared/database/open-catalog.js';
import { makes, photoParts } from '../../shared/mapping/file-schema.js';
import { mappingJsonSchema, parseMapping } from '../../shared/mapping/read-file.js';
import { resolveMapping } from '../../shared/mapping/resolve/resolve.js';
import { readDatabaseSettings } from '../../shared/settings.js';
import { newFolder, projectRoot } from '../support/folders.js';

const manual = readFileSync(join(projectRoot, 'docs/mapping.md'), 'utf8');
const shop = join(projectRoot, 'samples/shop');
const [mapping, product] = [...manual.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => JSON.parse(json));

async function readShopTables() {
  const path = join(newFolder(), 'shop.db');
  execFileSync(process.execPath, [join(shop, 'create-database.js'), path]);
  const catalog = await openCatalog(readDatabaseSettings({ SQLITE_PATH: path }));
  return catalog.readTables().finally(() => catalog.close());
}

/** The names under `properties`, at any depth of a JSON Schema. */
function wordsIn(schema) {
  if (typeof schema !== 'object' || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(wordsIn)];
}

it("shows the sample shop's mapping", () => {
  expect(mapping).toEqual(JSON.parse(readFileSync(join(shop, 'mapping.json'), 'utf8')));
});

it("has an example that fits the shop's tables, with the fields of the example product", async () => {
  const model = resolveMapping({ file: parseMapping(mapping), live: await readShopTables() });

  const fields = [...model.fields.keys(), ...model.lists.keys(), 'photos'];
  expect(fields.toSorted()).toEqual(Object.keys(product).toSorted());
  expect(model.photos.list.table.name).toBe('product_images');
});

it('has a row in a table for every word of a mapping', () => {
  const words = new Set([...wordsIn(mappingJsonSchema()), ...makes, ...photoParts]);
  const firstCells = manual.match(/^\|[^|]+/gm).join();

  expect([...words]).toEqual(expect.arrayContaining(['format', 'via', 'keyField', 'splitsInto']));
  expect([...words].filter((word) => !firstCells.includes(`\`${word}\``))).toEqual([]);
});
