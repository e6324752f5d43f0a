import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';
import { zip } from '../support/samples.js';

const namespace = 'http://base.google.com/ns/1.0';
const rss = (...items) =>
  `<rss version="2.0" xmlns:g="${namespace}"><channel><title>Shop</title>\n${items.map((item) => `<item>${item}</item>\n`).join('')}</channel></rss>`;
const item = (title, more = '') => `<title>${title}</title><g:price>5.50</g:price>${more}`;
const namesOf = async (file) => (await read(file)).values.map(({ name }) => name);

async function cellsOf(file) {
  const { source } = await read(file);
  const records = [];
  for await (const rows of source.rows()) {
    for (const { header, cells } of rows)
      records.push(Object.fromEntries(header.map((name, at) => [name, cells[at]])));
  }
  return records;
}

describe("Google's product feed as XML", () => {
  it('is read as RSS, with the line of each item', async () => {
    const feed = rss(item('Salt &amp; Pepper'), item('<![CDATA[ Jug <1 l> ]]>', '<g:color>Red</g:color>'));
    const { rows, source } = await read(`\n<?xml version="1.0"?>\n${feed}`);
    expect(source.format).toBe('xml');
    expect(rows.map(({ line, values }) => [line, values])).toEqual([
      [4, { name: 'Salt & Pepper', listPrice: '5.5000' }],
      [5, { name: 'Jug <1 l>', listPrice: '5.5000', color: 'Red' }],
    ]);
  });

  it("is read as Atom under any prefix, where Google's elements win", async () => {
    const feed = `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:p="${namespace}"><title>Shop</title>
      <entry><id>urn:1</id><p:id>B-1</p:id><title>Bell</title><link href="/bell"/><p:price>5</p:price></entry></feed>`;
    expect(await cellsOf(feed)).toMatchObject([{ id: 'B-1', title: 'Bell', link: '/bell', price: '5' }]);
  });

  it('joins repeats, and keeps the price of shipping apart', async () => {
    const more = `<g:shipping> <g:country>US</g:country> <g:price>4.95 USD</g:price> </g:shipping>
      <g:additional_image_link>a.jpg</g:additional_image_link><g:additional_image_link>b.jpg</g:additional_image_link>
      <g:product_type>Bells</g:product_type><g:product_type>Gifts</g:product_type>`;
    expect(await cellsOf(rss(item('Bell', more)))).toMatchObject([
      { price: '5.50', shipping: 'US:4.95 USD', additional_image_link: 'a.jpg|b.jpg', product_type: 'Bells' },
    ]);
  });

  it('is streamed, and has a column that only its last item fills', async () => {
    const items = Array.from({ length: 20_000 }, (_, index) => item(`Bell ${index}`));
    const { values } = await read(rss(...items, item('Horn', '<g:color>Red</g:color>')));
    expect(values).toHaveLength(20_001);
    expect(values.at(-1)).toMatchObject({ name: 'Horn', color: 'Red' });
  });

  it('is read in the encoding that it declares, and from a zip', async () => {
    const feed = iconv.encode(
      `<?xml version="1.0" encoding="ISO-8859-2"?>${rss(item('Łódka'))}`,
      'iso-8859-2',
    );
    expect(await namesOf(feed)).toEqual(['Łódka']);
    expect(await namesOf(await zip({ 'feed.xml': feed, 'README.txt': 'Our feed' }))).toEqual(['Łódka']);
  });

  it.each([
    ['other XML', '<catalog><product/></catalog>', 415, /"<catalog>".*Google's product feed/],
    ['a page', '<!DOCTYPE html><html lang=en>', 415, /HTML/],
    ['a news feed', '<rss><channel><item><title>News</title></item></channel></rss>', 415, /g:price/],
    ['no items', rss(), 400, /no products/],
    ['a cut', rss(item('Bell')).slice(0, -10), 400, /not valid on line 3.*whole/],
    ['an unknown entity', rss(item('A&nbsp;B')), 400, /line 2: undefined entity/],
    [
      'an entity of its own',
      `<!DOCTYPE rss [<!ENTITY a "Bell">]>${rss(item('&a;'))}`,
      400,
      /defines entities/,
    ],
    ['an endless item', rss(item('A'.repeat(1_200_000))), 413, /line 2 is longer than 1 MB/],
  ])('refuses %s', async (_what, file, status, message) => {
    await expect(read(file)).rejects.toMatchObject(refusal(status, expect.any(String), message));
  });
});
