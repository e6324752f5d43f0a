import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { newFolder } from '../support/folders.js';
import { usePhotoServer } from '../support/photo-server.js';
import { image } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';

const shop = usePhotoServer();

it('passes on the names of stored photos, and URLs, when the command line sends parts', async () => {
  const server = await startServer({ environment: { PHOTO_HOSTS: shop.origin } });
  onTestFinished(() => server.stop());
  const folder = newFolder();
  mkdirSync(join(folder, 'photos'));
  async function upsert(lines, ...flags) {
    writeFileSync(join(folder, 'list.csv'), ['name,price,photos', ...lines].join('\n'));
    const args = ['import', 'list.csv', '--upsert', '--json', ...flags];
    const { stdout } = await runCommand(args, {
      cwd: folder,
      environment: { CATALOG_INGEST_URL: server.url },
    });
    return JSON.parse(stdout);
  }
  for (const [at, name] of [...'abc'].entries()) shop.routes[`/${name}.png`] = await image(at);
  await upsert([`Mug,1,${shop.origin}/a.png|${shop.origin}/b.png`]);

  for (let at = 0; at < 4; at++) {
    const large = Buffer.concat([await image(at, 'jpeg'), randomBytes(21 * 1024 * 1024)]);
    writeFileSync(join(folder, `photos/${at}.jpg`), large);
  }
  const lines = [
    `Mug,1,b.png|0.jpg|${shop.origin}/c.png`,
    'Cup,1,1.jpg',
    'Jug,1,2.jpg',
    'Pot,1,3.jpg',
    'Pan,1,typo.jpg',
  ];
  expect(await upsert(lines, '--photos', 'photos')).toMatchObject({
    correlationIds: { length: 2 },
    counts: { updated: 1, inserted: 3, rejected: 1 },
  });
  const [mug] = (await server.get('/api/products')).items;
  expect(mug.photos.map(({ fileName }) => fileName)).toEqual(['b.png', '0.jpg', 'c.png']);
});
