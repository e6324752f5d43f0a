import { isDeepStrictEqual } from 'node:util';
import Papa from 'papaparse';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { onBothEngines } from '../support/engines.js';
import { csvLosses, csvRows, productLosses } from './compare/answers.js';
import { download } from './drive/answers.js';
import { readDateText } from './drive/date-text.js';
import { pinnedReleases } from './fixtures.js';
import { useRestoredDatabase } from './restore.js';

const formats = {
  csv: { type: 'text/csv', read: csvRows, write: (rows) => Papa.unparse(rows) },
  ndjson: {
    type: 'application/x-ndjson',
    read: (text) => text.trim().split('\n').map(JSON.parse),
    write: (rows) => rows.map((row) => JSON.stringify(row)).join('\n'),
  },
};

function takesExports(release, engine) {
  const site = useRestoredDatabase(release, engine);
  const exported = (format) => release.text(engine, `export.${format}`);
  beforeAll(() => site.start());

  async function upsert(format, text) {
    const headers = { 'content-type': formats[format].type };
    const { results } = await site.server.run(text, { query: '?mode=upsert', headers });
    return results.map(({ outcome, errors }) => errors?.[0].code ?? outcome);
  }

  /** Products with a model, a subcategory, photos and two stock rows. Each test that edits one takes its own. */
  const richProducts = formats.ndjson
    .read(exported('ndjson'))
    .filter(({ model, subcategory, photos, inventory }) => model && subcategory && photos[0] && inventory[1]);
  const rowsOf = (format, { name }) =>
    formats[format].read(exported(format)).filter((row) => row.name === name);

  it('exports the same columns and values', async () => {
    const current = async (format) =>
      String(await download(site.server, `/api/export?format=${format}&versions=true`));
    const pinned = formats.ndjson.read(exported('ndjson'));
    const lines = formats.ndjson.read(await current('ndjson'));
    expect(productLosses(pinned, lines.slice(0, pinned.length))).toEqual([]);

    // The products that were added after the export come last.
    const rowCount = exported('csv').trimEnd().split('\n').length;
    const sameProducts = (await current('csv')).split('\n').slice(0, rowCount).join('\n');
    expect(csvLosses(exported('csv'), `${sameProducts}\n`, ['version'])).toEqual([]);
  });

  describe('with its versions', () => {
    beforeEach(async ({ skip }) => {
      const { dateText } = release.json(engine, 'answers.json').settled;
      const isLikeRecordingServer = isDeepStrictEqual(await readDateText(site.database), dateText);
      skip(
        !isLikeRecordingServer,
        'This server writes dates differently from the one that issued the versions.',
      );
    });

    it.each(Object.keys(formats))('takes its %s export as unchanged', async (format) => {
      const rows = formats[format].read(exported(format));
      expect(rows.map(({ version }) => version)).toEqual(rows.map(() => expect.stringMatching(/./)));
      expect(await upsert(format, exported(format))).toEqual(rows.map(() => 'unchanged'));
    });

    describe.each(Object.keys(formats))('an edited row of its %s export', (format) => {
      const product = richProducts[Object.keys(formats).indexOf(format)];
      const { write } = formats[format];
      const read = () => site.server.get(`/api/products/${product.productId}`);

      it('updates the product, and the same version is then a conflict', async () => {
        const rows = rowsOf(format, product);
        const edited = rows.map((row) => ({ ...row, listPrice: '77.0000' }));
        expect(await upsert(format, write(edited))).toEqual(
          rows.map((_, at) => (at ? 'unchanged' : 'updated')),
        );
        expect(await read()).toMatchObject({ listPrice: '77.0000', inventory: product.inventory });

        expect((await upsert(format, write(rows)))[0]).toBe('conflict');
        expect((await read()).listPrice).toBe('77.0000');
      });
    });

    it("updates stock from a product's second row in its csv export", async () => {
      const product = richProducts.at(-1);
      const [first, second] = rowsOf('csv', product);
      const edited = formats.csv.write([first, { ...second, quantity: '555' }]);
      expect(await upsert('csv', edited)).toEqual(['unchanged', 'updated']);
      const { inventory } = await site.server.get(`/api/products/${product.productId}`);
      expect(inventory).toMatchObject([product.inventory[0], { ...product.inventory[1], quantity: 555 }]);
    });
  });
}

for (const release of pinnedReleases()) {
  onBothEngines(`the exports of ${release.commit}`, (engine) => takesExports(release, engine));
}
