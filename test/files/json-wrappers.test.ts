import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';
import { products } from '../support/samples.js';

const list = [
  { name: 'Bell', sku: 'B-1', price: 5 },
  { name: 'Horn', sku: 'H-1', price: 7 },
];
const namesOf = async (body, options) => (await read(body, options)).values.map(({ name }) => name);

describe('JSON that wraps its products', () => {
  it.each([
    ['data', { paging: { page: 1 }, data: list, next: null }],
    ['result.items', { result: { count: 2, items: list }, errors: [] }],
    ['a.b.Artikel', { a: { b: { Artikel: list } } }],
    ['data.products', { data: { products: list, bundles: list } }],
    ['inventory', { inventory: list }],
    ['items', { name: 'Spring list', version: 2, items: list }],
    ['content', { content: list, size: 20, totalPages: 1 }],
    ['rows', { categories: [{ id: 1, name: 'Bells' }], rows: list, links: [{ href: '/2' }] }],
    ['items', { shop: { name: 'Corner shop' }, items: list }],
  ])('is read from %s, with a warning', async (path, body) => {
    for (const mode of ['insert', 'upsert']) {
      const { values, errors, warnings } = await read(body, { mode });
      expect(values.map(({ productNumber }) => productNumber)).toEqual(['B-1', 'H-1']);
      expect(errors).toEqual([undefined, undefined]);
      expect(warnings).toContain(`read from "${path}"`);
    }
  });

  it('may wrap one product, with its lists', async () => {
    const { rows } = await read({ product: { ...list[0], inventory: [{ location: 'Shop', quantity: 4 }] } });
    const { rows: bare } = await read({ ...list[0], inventory: [{ location: 'Shop', quantity: 4 }] });
    expect(rows).toEqual(bare);
  });

  it('is streamed, with its other lists, and gives each line', async () => {
    const body = { tags: Array.from({ length: 30_000 }, () => 1), data: products(8000) };
    const { rows } = await read(JSON.stringify(body, null, 1));
    expect(rows).toHaveLength(8000);
    expect(rows[1].line).toBe(30_010);
  });

  it('follows the map option', async () => {
    const body = { log: [{ at: 1 }], data: [{ what: 'Bell', asking: 5 }] };
    expect(await namesOf(body, { map: ['what:name', 'asking:listPrice'] })).toEqual(['Bell']);
  });

  it('is refused when two lists could be the products', async () => {
    await expect(read({ current: list, old: { stock: list } })).rejects.toMatchObject(
      refusal(400, 'unreadable', /"current", "old.stock".*as an array/),
    );
  });

  it('is refused in a delete when it could be a product itself', async () => {
    await expect(read({ name: 'Kit', items: list }, { mode: 'delete' })).rejects.toMatchObject(
      refusal(400, 'unreadable', /object itself or its list "items"/),
    );
  });

  it('holds no products when its list is empty', async () => {
    await expect(read({ data: [] })).rejects.toMatchObject(refusal(400, 'unreadable', /no products/));
  });
});

describe('one product in JSON', () => {
  it.each([
    ['insert', { name: 'Kit', price: 9, items: list }],
    ['insert', { name: 'Kit', variants: list }],
    ['upsert', { name: 'Kit', color: 'Red', items: list }],
    ['upsert', { name: 'Kit', inventory: [{ location: 'Shop', quantity: 4 }] }],
    ['delete', { name: 'Kit', sku: 'K-1', items: list }],
    ['delete', { name: 'Kit', tags: [{ name: 'Gift' }] }],
  ])('is no wrapper in an %s: %j', async (mode, body) => {
    expect(await namesOf(body, { mode })).toEqual(['Kit']);
  });
});
