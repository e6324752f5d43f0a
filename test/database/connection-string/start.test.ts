import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { promisify } from 'node:util';
import { expect, inject, it, onTestFinished } from 'vitest';
import { newFolder, projectRoot } from '../../support/folders.js';
import { cleanEnvironment, runCommand, startServer } from '../../support/server.js';

const settings = (text) => ({ SQL_CONNECTION_STRING: text, AzureWebJobsStorage: inject('storage') });

/** A string with one warning, for a port of ours that hangs up on every caller. */
async function doubtful() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  return `Server=127.0.0.1,${server.address().port};Password=hunter2;Pooling=false`;
}

const refused = async () => `${await doubtful()};Encrypt=Strict`;

function runScript(script, environment) {
  const options = { cwd: projectRoot, env: cleanEnvironment(environment) };
  return promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], options);
}

it.each([['serve', '--port', '0'], ['migrate'], ['reseed', 'Product', '--next', '5']])(
  'stops %s at a refusal, with exit code 2',
  async (...command) => {
    const result = await runCommand([...command, '--data', newFolder()], {
      environment: settings(await refused()),
    });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/Encrypt, set to Strict/) });
    expect(result.stderr).not.toContain('hunter2');
  },
);

it('stops the loading of the app at a refusal', async () => {
  const loading = runScript("await import('./dist/functions/app-setup.js')", settings(await refused()));
  await expect(loading).rejects.toThrow(/Encrypt, set to Strict/);
});

it('logs a warning once at the start of serve', async () => {
  const server = await startServer({ environment: settings(await doubtful()) });
  await server.request('/api/health');
  await server.stop();
  expect(server.output().match(/has Pooling/g)).toHaveLength(1);
});

it("sends a database command's warnings to standard error", async () => {
  const { stdout, stderr } = await runCommand(['migrate', '--json'], {
    environment: settings(await doubtful()),
  });
  expect(stderr.match(/has Pooling/g)).toHaveLength(1);
  expect(JSON.parse(stdout)).toHaveProperty('error');
});

it.each([
  [refused, ['error', 'warning']],
  [doubtful, ['warning']],
])('has doctor show each finding once (%#)', async (text, severities) => {
  const { stdout, stderr } = await runCommand(['doctor', '--json'], { environment: settings(await text()) });
  const { findings } = JSON.parse(stdout).checks.find(({ name }) => name === 'settings');
  expect(findings.map(({ severity }) => severity)).toEqual(severities);
  expect(stderr).not.toContain('Pooling');
});

it('checks a string without loading the driver', async () => {
  const script = `
    import { createRequire } from 'node:module';
    await import('./dist/cli/program.js');
    (await import('./dist/shared/settings.js')).readSettings(process.env);
    console.log(Object.keys(createRequire(import.meta.url).cache).join());`;
  const { stdout } = await runScript(script, settings(await doubtful()));
  expect(stdout).toMatch(/commander/);
  expect(stdout).not.toMatch(/mssql|tedious/);
});
