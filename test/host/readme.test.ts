import { exec } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished } from 'vitest';
import { newFolder, projectRoot } from '../support/folders.js';
import { cleanEnvironment, mainScript, startServer } from '../support/server.js';

const readme = readFileSync(join(projectRoot, 'README.md'), 'utf8');

it("runs the README's commands", async () => {
  const blocks = [...readme.matchAll(/```sh\n(.*?)```/gs)].map(([, block]) => block.replaceAll('\\\n', ''));
  const [start, ...others] = blocks.flatMap((block) => block.trim().split('\n'));
  expect(start).toMatch(/^npm ci && npm start\b/);
  // Without its scripts, since `prestart` would rebuild under the other tests' feet.
  const server = await startServer({ command: ['npm', 'start', '--ignore-scripts', '--'] });
  onTestFinished(() => server.stop('SIGTERM'));

  const cwd = newFolder();
  cpSync(join(projectRoot, 'samples'), join(cwd, 'samples'), { recursive: true });
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(mainScript, join(cwd, 'node_modules/.bin/catalog-ingest'));
  const env = cleanEnvironment({ CATALOG_INGEST_URL: server.url });
  const outputs = [];
  for (const command of others.filter((line) => !line.startsWith('npm '))) {
    outputs.push(
      (await promisify(exec)(command.replace('http://127.0.0.1:7071', server.url), { cwd, env })).stdout,
    );
  }

  expect(JSON.parse(outputs[0]).results[0]).toMatchObject({
    outcome: 'inserted',
    productId: 1,
    photoIds: [1],
  });
  expect(outputs.slice(1).join()).toMatch(/3 inserted.*1 updated, 1 unchanged.*catalog\.csv/s);
});

it('links only to files that exist', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(projectRoot, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const targets = pages.flatMap((page) => {
    const links = readFileSync(join(projectRoot, page), 'utf8').matchAll(/\]\((?!http|#)([^)#]+)/g);
    return [...links].map(([, target]) => join(projectRoot, dirname(page), target));
  });
  expect(targets.length).toBeGreaterThan(5);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});
