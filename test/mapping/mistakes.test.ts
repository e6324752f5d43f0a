import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { parseMapping } from '../../shared/mapping/read-file.js';
import { resolveMapping } from '../../shared/mapping/resolve/resolve.js';
import { newFolder } from '../support/folders.js';
import { useMappedWorld } from '../support/mapped-world.js';
import { runCommand } from '../support/server.js';
import { shopMapping, shopTables } from './shop.js';

const world = useMappedWorld('sqlite');
let live;
beforeAll(async () => {
  await world.start(shopTables, shopMapping);
  live = await world.catalog.readTables();
});

function changed(change) {
  const file = structuredClone({ format: 1, ...shopMapping });
  change(file);
  return file;
}

it.each([
  [(file) => (file.format = 2), /\$\.format: it must be 1/],
  [(file) => (file.table = 'shop.Itme'), /\$\.table: .* Did you mean "Item"/],
  [(file) => (file.colums = {}), /\$\.colums: .* Did you mean "columns"/],
  [
    (file) => (file.columns.Prise = 'x'),
    /\$\.columns\.Prise: Item has no column "Prise". Did you mean "Price"/,
  ],
  [(file) => (file.columns.Note = 5), /\$\.columns\.Note: .*string, object/],
  [(file) => (file.columns.Note = { feld: 'x' }), /\$\.columns\.Note\.feld: .* Did you mean "field"/],
  [(file) => (file.columns.Note = { make: 'slugg' }), /\$\.columns\.Note\.make: .* Did you mean "slug"/],
  [(file) => (file.columns.Slug.from = 'nam'), /\$\.columns\.Slug\.from: .* Did you mean "name"/],
  [
    (file) => (file.columns.Views = { make: 'guid' }),
    /Views\.make: "guid" needs a column of kind guid or text/,
  ],
  [(file) => (file.columns.State.default = 'gone'), /State\.default: "gone" must be one of draft, live/],
  [(file) => (file.columns.ItemId = 'id'), /ItemId: the database fills ItemId itself/],
  [(file) => (file.columns.Note = 'version'), /Note: the name "version" is taken/],
  [(file) => delete file.columns.Price, /\$\.columns: a new row of Item needs Price/],
  [(file) => (file.match = ['Slug']), /\$\.match\[0\]: "Slug" has no field/],
  [(file) => (file.where = { TenantId: 'x' }), /\$\.where\.TenantId: "x" must be a whole number/],
  [
    (file) => (file.columns.BrandId.lookup.craete = true),
    /BrandId\.lookup\.craete: .* Did you mean "create"/,
  ],
  [
    (file) => (file.columns.BrandId.lookup.table = 'Store'),
    /lookup\.table: Item.BrandId refers to Brand, not to Store/,
  ],
  [(file) => delete file.children[1].via, /\$\.children\[1\]\.via: it is missing/],
  [
    (file) => (file.children[2].columns['a"; --'] = 'x'),
    /\$\.children\[2\]\.columns\["a\\"; --"\]: Stock has no column/,
  ],
])('a mistake is named with its place: %s', (change, message) => {
  expect(() => resolveMapping({ file: parseMapping(changed(change)), live })).toThrow(message);
});

it('a mistake stops the start, and doctor finds it', async () => {
  const data = newFolder();
  const path = join(data, 'mapping.json');
  writeFileSync(path, JSON.stringify(changed((file) => (file.columns.Prise = 'x'))));
  const flags = ['--mapping', path, '--sqlite', world.database.path, '--data', data];
  const message = expect.stringMatching(/\$\.columns\.Prise.*"Price"/);
  expect(await runCommand(['serve', '--port', '0', ...flags])).toMatchObject({ code: 2, stderr: message });
  expect(await runCommand(['doctor', ...flags])).toMatchObject({ code: 1, stdout: message });
});

it("a forgotten mapping does not put the built-in tables into a user's file", async () => {
  const flags = ['--port', '0', '--sqlite', world.database.path, '--data', newFolder()];
  expect(await runCommand(['serve', ...flags])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--mapping'),
  });
  expect(await world.catalog.readTables()).toEqual(live);
  expect(await world.sql('SELECT user_version AS number FROM pragma_user_version')).toEqual([{ number: 0 }]);
});
