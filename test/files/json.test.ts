import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';

describe('JSON', () => {
  it('keeps every digit of a number', async () => {
    expect((await read('{"name":"A","listPrice":922337203685477.5807}')).values[0].listPrice).toBe(
      '922337203685477.5807',
    );
  });

  it('gives the line on which each product starts', async () => {
    const { rows } = await read(
      JSON.stringify(
        {
          products: [
            { name: 'A', price: 1 },
            { name: 'B', listPrice: 2 },
          ],
        },
        null,
        2,
      ),
    );
    expect(rows.map(({ line, errors }) => errors ?? line)).toEqual([3, 7]);
  });

  it('names the line of a syntax error, and notices a missing end', async () => {
    await expect(read('[\n{"name":"A"},\n{"name" "B"}]')).rejects.toMatchObject(
      refusal(400, 'unreadable', /line 3/),
    );
    await expect(read('{"price": NaN}')).rejects.toMatchObject(
      refusal(400, 'unreadable', /line 1: Unexpected "N"\. Check/),
    );
    await expect(read('[{"name":"A","price":1},')).rejects.toMatchObject(
      refusal(400, 'unreadable', /not valid/),
    );
    await expect(read({ bytes: [Buffer.from('oops')], type: 'application/json' })).rejects.toMatchObject({
      status: 400,
    });
  });

  it('rejects an item that is no object alone, and a broken NDJSON line too', async () => {
    expect((await read('[{"name":"A","price":1}, 5, null]')).errors).toEqual([
      undefined,
      'null:malformed',
      'null:malformed',
    ]);
    const { errors, rows } = await read('{"name":"A","price":1}\n{"name":\n\n{"name":"C","price":1}');
    expect(errors).toEqual([undefined, 'null:malformed', undefined]);
    expect(rows[2].line).toBe(4);
  });

  it('does not take dryRun in the body for a real run', async () => {
    await expect(read({ dryRun: true, products: [{ name: 'A', price: 1 }] })).rejects.toMatchObject(
      refusal(400, 'bad_option', /query string/),
    );
  });

  it('lists the keys of a row in which it found no product', async () => {
    expect((await read({ thing: 'A' })).rows[0].errors[0].message).toMatch(/keys found are "thing"/);
  });
});
