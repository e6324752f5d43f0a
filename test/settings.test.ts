import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readSettings } from '../shared/settings.js';

const sample = JSON.parse(
  readFileSync(new URL('../local.settings.sample.json', import.meta.url), 'utf8'),
).Values;

it('accepts the sample settings', () => {
  expect(readSettings(sample)).toMatchObject({ database: { engine: 'sqlite' }, retentionDays: 30 });
});

it.each([
  ['SQL_CONNECTION_STRING', 'Password=hunter2'],
  ['SQL_POOL_SIZE', '0'],
  ['AzureWebJobsStorage', 'hunter2'],
  ['AzureWebJobsStorage', ''],
  ['RECONCILE_SCHEDULE', '0 0 99 * * *'],
  ['RETENTION_DAYS', '-1'],
  ['CHUNK_ROWS', '5000'],
  ['STORAGE_PREFIX', 'Shop_1'],
  ['EVENTS_QUEUE', 'catalog-intake'],
])('names %s when it is %j, and never shows its value', (name, value) => {
  expect(() => readSettings({ ...sample, [name]: value })).toThrow(
    new RegExp(`^(?!.*hunter2)The setting ${name} `),
  );
});

it("reads the host's settings for a managed identity", () => {
  const identity = {
    AzureWebJobsStorage: '',
    AzureWebJobsStorage__accountName: 'shop',
    AzureWebJobsStorage__clientId: 'abc',
  };
  expect(readSettings({ ...sample, ...identity }).storage).toEqual({
    blobUrl: 'https://shop.blob.core.windows.net',
    queueUrl: 'https://shop.queue.core.windows.net',
    clientId: 'abc',
  });
});
