import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { newFolder } from '../support/folders.js';
import { image } from '../support/samples.js';
import { runCommand, startServer } from '../support/server.js';

describe('--out', () => {
  let server, folder;
  beforeAll(async () => (server = await startServer()));
  afterAll(() => server.stop());
  beforeEach(() => void (folder = newFolder()));

  const cli = (...args) => runCommand(args, { cwd: folder, environment: { CATALOG_INGEST_URL: server.url } });
  const write = (name, content) => fs.writeFileSync(join(folder, name), content);
  const contents = () =>
    Object.fromEntries(
      fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'latin1')]),
    );

  /** A service that ends an import, and then breaks off every longer answer. */
  async function startFailingService() {
    const status = await server.run({ name: folder.slice(-40), listPrice: 1 });
    const service = createServer((request, response) => {
      if (/limit=0|^\/api\/imports\?/.test(request.url)) return response.end(JSON.stringify(status));
      response.write('{"results":[', () => response.destroy());
    });
    await once(service.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void service.close());
    return `http://127.0.0.1:${service.address().port}`;
  }

  it.each(['list.csv', './list.csv', 'symbolic.csv', 'hard.csv', 'a.png'])(
    'is refused before anything is sent when %s is an input',
    async (out) => {
      write('list.csv', 'name,price,photo\nNever,1,a.png');
      write('a.png', await image(1));
      fs.symlinkSync('list.csv', join(folder, 'symbolic.csv'));
      fs.linkSync(join(folder, 'list.csv'), join(folder, 'hard.csv'));
      const before = contents();

      const result = await cli('import', 'list.csv', '--photos', '.', '--out', out);
      expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('would overwrite the input') });
      expect(contents()).toEqual(before);
      expect((await server.get('/api/products?q=Never')).items).toEqual([]);
    },
  );

  it.each([['import', 'list.csv'], ['status', 'any'], ['export']])(
    'of %s keeps the earlier output, and the files beside it, when the command fails',
    async (...command) => {
      write('list.csv', 'name,price\nBell,1');
      write('out.csv', 'earlier');
      write('out.csv.part', "the user's own");
      const before = contents();
      const { code } = await cli(...command, '--out', 'out.csv', '--url', await startFailingService());
      expect(code).toBe(3);
      expect(contents()).toEqual(before);
    },
  );

  it('replaces an earlier output behind its link, and keeps its permissions', async () => {
    write('list.csv', 'name,price\nLinked,1');
    fs.writeFileSync(join(folder, 'real.csv'), 'earlier', { mode: 0o600 });
    fs.symlinkSync('real.csv', join(folder, 'out.csv'));
    expect((await cli('import', 'list.csv', '--out', 'out.csv')).code).toBe(0);
    expect(contents()['real.csv']).toContain('inserted');
    expect(fs.statSync(join(folder, 'real.csv')).mode & 0o777).toBe(0o600);
  });

  it('writes into a pipe, and refuses a folder', async () => {
    execFileSync('mkfifo', [join(folder, 'pipe')]);
    const piped = fs.promises.readFile(join(folder, 'pipe'), 'utf8');
    expect((await cli('export', '--out', 'pipe')).code).toBe(0);
    expect(await piped).toContain('productId,name');
    expect(await cli('export', '--out', '.')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('folder'),
    });
  });
});
