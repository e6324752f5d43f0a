// Records what a built release stores and offers. See "Pinning a release" in docs/development.md.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { tsqlConnectionString } from '../support/database.js';
import { newFolder } from '../support/folders.js';
import { buildAt } from './drive/build.js';
import { releasesFolder, writeJson } from './fixtures.js';
import { readCommands } from './probes/commands.js';
import { probeRoutes, serveForProbes } from './probes/service.js';
import { probeRuns } from './probes/runs.js';
import { documentedSettings, isProbed, probeSettings } from './probes/settings.js';
import { writeInputs } from './record/inputs.js';
import { recordStoredState } from './record/stored-state.js';

function refuse(reason) {
  console.error(reason);
  process.exit(2);
}

async function recordInterfaces(build, server, folder) {
  const runs = await probeRuns(build, server);
  const exitCodes = new Set(Object.values(runs).map(({ exitCode }) => exitCode));
  for (const code of [0, 1, 2, 3]) assert(exitCodes.has(code), `No run ended with ${code}.`);
  const settings = await probeSettings(build, server);
  // The probes are today's, and know settings that came after the release.
  for (const [name, isRefused] of Object.entries(settings.refusedByName))
    if (!isRefused && !documented.includes(name)) delete settings.refusedByName[name];
  for (const [name, holds] of Object.values(settings).flatMap(Object.entries)) {
    assert(holds, `The probe of ${name} shows nothing.`);
  }
  writeJson(join(folder, 'runs.json'), runs);
  writeJson(join(folder, 'settings.json'), settings);
  writeJson(join(folder, 'commands.json'), await readCommands(build));
  writeJson(join(folder, 'routes.json'), await probeRoutes(server));
  writeJson(join(folder, 'openapi.json'), await server.get('/api/openapi.json'));
}

async function record(build, folder) {
  const inputs = join(folder, 'inputs');
  await writeInputs(inputs);
  const server = await serveForProbes(build);
  // Its Azurite also holds the stored state, under other prefixes.
  const connectionString = server.storage;
  const recordEngine = (engine) =>
    recordStoredState({ build, engine, connectionString, inputs, folder: join(folder, engine) });
  // Each part is left to end, so that it stops its own servers.
  const outcomes = await Promise.allSettled([
    recordInterfaces(build, server, folder),
    recordEngine('sqlite'),
    recordEngine('sqlserver'),
  ]);
  await server.stop();
  const failure = outcomes.find(({ status }) => status === 'rejected');
  if (failure) throw failure.reason;
}

if (process.argv.length !== 3) refuse('Usage: node test/release/pin.js CHECKOUT');
const checkout = resolve(process.argv[2]);
if (!existsSync(join(checkout, 'dist/cli/main.js'))) refuse(`${checkout} is not a built checkout.`);
if (!tsqlConnectionString) refuse('A release is pinned on both engines. Set TEST_SQL_CONNECTION_STRING.');

const git = (...args) => execFileSync('git', args, { cwd: checkout, encoding: 'utf8' }).trim();
if (git('status', '--porcelain', '--untracked-files=no')) refuse(`${checkout} differs from its commit.`);
const target = join(releasesFolder, git('rev-parse', '--short=7', 'HEAD'));
if (existsSync(target)) refuse(`${target} exists. A release is recorded once.`);

const documented = documentedSettings(readFileSync(join(checkout, 'docs/deployment.md'), 'utf8'));
const unprobed = documented.filter((name) => !isProbed(name));
if (unprobed.length > 0) refuse(`Add these to test/release/probes/settings.js: ${unprobed.join(', ')}`);

// All temporary files go below one folder, and a recording that breaks off leaves no half fixture.
const scratch = newFolder();
process.env.TEST_FOLDER = scratch;
try {
  const recording = join(scratch, 'recording');
  mkdirSync(recording);
  console.log('Recording. This takes a few minutes.');
  await record(buildAt(checkout), recording);
  cpSync(recording, target, { recursive: true });
  console.log(`Pinned in ${target}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
