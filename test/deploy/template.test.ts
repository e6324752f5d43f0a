import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readTarget } from '../../scripts/database/target.js';
import { connectionConfig } from '../../shared/database/sqlserver/connection-config.js';
import { readSettings } from '../../shared/settings.js';
import { projectRoot } from '../support/folders.js';

// Bicep has no compiler on npm, so these tests read the text. The workflow on GitHub compiles it.
const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);
const [main, app] = [read('infra/main.bicep'), read('infra/app.bicep')];
const manual = read('docs/deployment.md');
const { parameters } = JSON.parse(read('infra/main.parameters.json'));
const inputs = all(JSON.stringify(parameters), /\$\{(\w+)\}/g);
const outputs = all(main, /^output (\w+)/gm);
const clientId = '00112233-4455-6677-8899-aabbccddeeff';

/** Knows the few kinds of expression that the app's settings use, and throws on any other. */
function evaluate(expression, values) {
  const choice = /^empty\((\w+)\) \? (\w+) : (\w+)$/.exec(expression);
  if (choice) return evaluate(evaluate(choice[1], values) ? choice[3] : choice[2], values);
  if (/^'.*'$/.test(expression))
    return expression.slice(1, -1).replace(/\$\{(.*?)\}/g, (_, inner) => evaluate(inner, values));
  if (app.includes(`\nparam ${expression} `) && expression in values) return values[expression];
  const [variable] = all(app, new RegExp(`^var ${expression} = (.+)$`, 'gm'));
  if (!variable) throw new Error(`Cannot evaluate ${expression}`);
  return evaluate(variable, values);
}

function appSettings(extra) {
  const values = {
    clientId,
    storageAccountName: 'stcatalog1',
    insightsConnectionString: 'InstrumentationKey=1',
    sqlHost: 'sql.example',
    databaseName: 'shop; 2',
    existingSqlConnectionString: '',
    ...extra,
  };
  const [block] = all(app, /^var settings = \{\n(.*?)^\}/gms);
  const lines = [...block.matchAll(/^ +(\w+): (.+)$/gm)];
  return Object.fromEntries(lines.map(([, name, expression]) => [name, evaluate(expression, values)]));
}

describe('the Bicep template', () => {
  it('writes settings with which the app and the host sign in as the identity', () => {
    const { storage, database } = readSettings(appSettings());
    expect(storage).toEqual({
      blobUrl: 'https://stcatalog1.blob.core.windows.net',
      queueUrl: 'https://stcatalog1.queue.core.windows.net',
      clientId,
    });
    expect(appSettings().AzureWebJobsStorage__credential).toBe('managedidentity');
    expect(connectionConfig(database)).toMatchObject({
      server: 'sql.example',
      database: 'shop; 2',
      options: { encrypt: true },
      authentication: { type: 'azure-active-directory-msi-app-service', options: { clientId } },
    });
  });

  it("passes a user's connection string on as it is", () => {
    const connectionString = 'Server=db.example;Database=shop;User Id=app;Password=secret';
    const settings = readSettings(appSettings({ existingSqlConnectionString: connectionString }));
    expect(settings.database).toMatchObject({ connectionString });
    for (const file of [main, app]) expect(file).toContain('@secure()\nparam existingSqlConnectionString ');
  });

  it.each([
    ['CATALOG_MAPPING', 'catalogMapping'],
    ['PHOTO_BASE_URL', 'photoBaseUrl'],
    ['PHOTO_HOSTS', 'photoHosts'],
  ])('passes %s from azd to the app, only when it is set', (setting, parameter) => {
    expect(parameters[parameter].value).toBe(`\${${setting}}`);
    expect(main).toContain(`param ${parameter} string = ''\n`);
    expect(main).toContain(`${parameter}: ${parameter}\n`);
    const [variable] = all(
      app,
      new RegExp(
        `^var (\\w+) = empty\\(${parameter}\\) \\? \\{\\} : \\{ ${setting}: ${parameter} \\}$`,
        'gm',
      ),
    );
    expect(all(app, /items\(union\((.*?)\)\)/g)[0].split(', ')).toContain(variable);
  });

  it('has no key or password, and lets none work', () => {
    const files = readdirSync(join(projectRoot, 'infra')).map((name) => read(`infra/${name}`));
    expect(files.join()).not.toMatch(/listKeys|AccountKey|StorageAccountConnectionString|password/i);
    expect(app).toContain("type: 'UserAssignedIdentity'");
    expect(read('infra/storage.bicep')).toContain('allowSharedKeyAccess: false');
    expect(read('infra/database.bicep')).toContain('azureADOnlyAuthentication: true');
    expect(read('infra/monitoring.bicep')).toContain('DisableLocalAuth: true');
  });

  it('grants the roles that the manual lists, in modules that the app waits for', () => {
    const roles = (text) => new Set(all(text, /((?:Storage \w+ Data|Monitoring Metrics) \w+)/g));
    const granted = roles(read('infra/storage.bicep') + read('infra/monitoring.bicep'));
    expect(granted).toEqual(roles(manual));
    expect([...granted]).toEqual(
      expect.arrayContaining(['Storage Blob Data Owner', 'Storage Queue Data Contributor']),
    );
    const [appModule] = all(main, /^module app (.*?)^\}/gms);
    expect(all(appModule, /(\w+)\.outputs/g)).toEqual(expect.arrayContaining(['storage', 'monitoring']));
  });

  it('limits the HTTP requests of an instance', () => {
    expect(main).toContain('param httpConcurrency int = 4\n');
    expect(main).toContain('httpConcurrency: httpConcurrency\n');
    expect(app).toContain('perInstanceConcurrency: httpConcurrency');
  });
});

describe('what azd is told', () => {
  it('fills each parameter from a variable that the manual names, and that no output overwrites', () => {
    expect(Object.keys(parameters).sort()).toEqual(all(main, /^param (\w+)/gm).sort());
    const ours = inputs.filter((name) => !name.startsWith('AZURE_'));
    expect(ours.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
    expect(outputs.filter((name) => inputs.includes(name))).toEqual([]);
  });

  it('names the service that the app is tagged with, and deploys the package as it was built', () => {
    const project = read('azure.yaml');
    expect(app).toContain(`'azd-service-name': '${/^services:\n +(\w+):/m.exec(project)[1]}'`);
    expect(project).toContain('remoteBuild: false');
    const prepare = 'node dist/scripts/prepare-database.js';
    expect(all(project, /run: (.+) \}/g)).toEqual(['npm run package', 'npm run package', prepare, prepare]);
  });

  it("gets from the template's outputs all that the database hook needs", () => {
    const environment = Object.fromEntries(outputs.map((name) => [name, clientId]));
    expect(readTarget(environment)).toMatchObject({ clientId });
  });
});
