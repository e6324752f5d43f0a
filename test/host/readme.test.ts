import { exec } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import Database from 'libsql';
import Papa from 'papaparse';
import { expect, it, onTestFinished } from 'vitest';
import { newFolder, projectRoot } from '../support/folders.js';
import { cleanEnvironment, mainScript, startServer } from '../support/server.js';

const readme = readFileSync(join(projectRoot, 'README.md'), 'utf8');
const [shopSection, builtInSection] = readme.split(/^## /m);

function commandsIn(section) {
  const blocks = [...section.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block.replaceAll('\\\n', ''));
  return blocks.flatMap((block) => block.trim().split('\n'));
}

/** What the commands need of a checkout after `npm ci`. */
function newCheckout() {
  const folder = newFolder();
  cpSync(join(projectRoot, 'samples'), join(folder, 'samples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(mainScript, join(folder, 'node_modules/.bin/catalog-ingest'));
  symlinkSync(join(projectRoot, 'node_modules/libsql'), join(folder, 'node_modules/libsql'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  return folder;
}

async function run(command, cwd, url = '') {
  const env = cleanEnvironment({ CATALOG_INGEST_URL: url });
  return (await promisify(exec)(command.replace('http://127.0.0.1:7071', url), { cwd, env })).stdout;
}

function tableIn(section) {
  const cellsOf = (line) => line.split(/(?<!\\)\|/).slice(1, -1);
  const [header, , ...rows] = section
    .match(/^\|.*/gm)
    .map((line) => cellsOf(line).map((cell) => cell.trim().replaceAll('\\|', '|')));
  return rows.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

it("loads the sample shop under init's mapping, with the IDs that the README shows", async () => {
  const [install, create, init, serve, load, ...rest] = commandsIn(shopSection);
  expect([install, ...rest]).toEqual(['npm ci', 'npm test']);
  const cwd = newCheckout();
  await run(create, cwd);
  await run(init, cwd);
  // Without npx, which would not pass on the signal that stops the server.
  const flags = serve.replace('npx catalog-ingest serve ', '').split(' ');
  const server = await startServer({ flags, cwd });
  onTestFinished(() => server.stop());
  await run(load, cwd, server.url);

  const text = readFileSync(join(cwd, '.data/shop/ids.csv'), 'utf8');
  const results = Papa.parse(text, { header: true, skipEmptyLines: true }).data;
  expect(results).toMatchObject(tableIn(shopSection));

  const database = new Database(join(cwd, '.data/shop/shop.db'));
  onTestFinished(() => void database.close());
  const rows = (query, ...values) => database.prepare(query).raw().all(values);
  for (const { productId, productNumber, photoIds } of results) {
    expect(rows('SELECT id FROM products WHERE sku = ?', productNumber)).toEqual([[Number(productId)]]);
    const images = rows('SELECT id FROM product_images WHERE product_id = ? ORDER BY position', productId);
    expect(images.join('|')).toBe(photoIds);
  }
  expect(
    rows(`SELECT p.sku, b.name, parent.name, c.name,
        (SELECT count(*) FROM product_tags WHERE product_id = p.id),
        (SELECT sum(quantity) FROM stock WHERE product_id = p.id)
      FROM products p JOIN brands b ON b.id = p.brand_id JOIN categories c ON c.id = p.category_id
      LEFT JOIN categories parent ON parent.id = c.parent_id
      WHERE p.id > 100 ORDER BY p.id`),
  ).toEqual([
    ['BL-100', 'Larkfield', 'Accessories', 'Bells', 2, 124],
    ['BT-750', 'Fontaine', 'Drinking', 'Bottles', 1, 60],
    ['ST-010', 'Larkfield', null, 'Accessories', 2, 8],
  ]);
  const bottle = readFileSync(join(cwd, 'samples/photos/bottle.png')).toString('hex');
  expect(rows('SELECT id FROM product_images WHERE lower(hex(content)) = ?', bottle)).toEqual([[2], [4]]);

  expect(readdirSync(cwd).toSorted()).toEqual(['.data', 'node_modules', 'package.json', 'samples']);
  await expect(run(create, cwd)).rejects.toThrow('exists already');
});

it("runs the README's commands for the built-in tables", async () => {
  const [start, ...others] = commandsIn(builtInSection);
  expect(start).toMatch(/^npm start\b/);
  const cwd = newCheckout();
  // Without its scripts, since `prestart` would rebuild under the other tests' feet.
  const command = ['npm', 'start', '--ignore-scripts', '--'];
  const server = await startServer({ command, data: join(cwd, '.data') });
  onTestFinished(() => server.stop('SIGTERM'));

  const outputs = [];
  for (const other of others) outputs.push(await run(other, cwd, server.url));

  expect(JSON.parse(outputs[0]).results[0]).toMatchObject({
    outcome: 'inserted',
    productId: 1,
    photoIds: [1],
  });
  expect(outputs.slice(1).join()).toMatch(/3 inserted.*1 updated, 1 unchanged.*catalog\.csv/s);
});

function anchorsIn(page) {
  const headings = readFileSync(page, 'utf8').match(/^#+ .*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/^#+ |[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

it('links only to files and headings that exist', () => {
  const manual = readdirSync(join(projectRoot, 'docs')).filter((name) => name.endsWith('.md'));
  const pages = ['README.md', ...manual.map((name) => `docs/${name}`)].map((page) => join(projectRoot, page));
  const links = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
      target: file ? join(dirname(page), file) : page,
      anchor,
    })),
  );
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor !== '' && !anchorsIn(target).includes(anchor));
  expect(links.length).toBeGreaterThan(5);
  expect(links.filter(isBroken)).toEqual([]);
});
