import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { read, refusal } from '../support/read.js';

const namesOf = async (file, options) => (await read(file, options)).values.map(({ name }) => name);

describe('delimited text', () => {
  it('numbers lines as an editor does', async () => {
    const { rows } = await read(
      'sep=;\r\nSpring list;;\r\n\r\nname;price;\r\n"Two\r\nlines";1;\r\n;;\r\nBell;2;\r\n',
    );
    expect(rows.map(({ row, line, values }) => [row, line, values.name])).toEqual([
      [1, 5, 'Two\nlines'],
      [2, 8, 'Bell'],
    ]);
  });

  it('keeps rows and characters whole across its blocks', async () => {
    const names = Array.from({ length: 20_000 }, (_, index) => `é€\n"${index}"😀`);
    const { rows } = await read(
      `name,price\r\n${names.map((name) => `"${name.replaceAll('"', '""')}",1\r\n`).join('')}`,
    );
    expect(rows.map(({ values, line }) => [values.name, line])).toEqual(
      names.map((name, index) => [name, 2 + 2 * index]),
    );
  });

  it('reads an inch mark, padded quotes and bracketed headers', async () => {
    expect(await namesOf('[Name],[ListPrice]\nRim 26" alloy,1\n "Bell" ,2\n\x1a')).toEqual([
      'Rim 26" alloy',
      'Bell',
    ]);
  });

  it('rejects a row whose cells have shifted', async () => {
    const { errors } = await read('name,price,color\nA,1,Red\nB,1,50,Red\nC,1,50,\nD,2,Red,');
    expect(errors).toEqual([undefined, 'null:malformed', 'null:malformed', undefined]);
  });

  it('rejects only the row of a stray zero byte', async () => {
    expect((await read('name,price\nA\0,1\nB,2')).errors).toEqual(['name:invalid', undefined]);
  });

  it('refuses a quote that would swallow other rows', async () => {
    await expect(read('name,price\nA,1\n"B,2\nC,3')).rejects.toMatchObject(
      refusal(400, 'unreadable', /line 3/),
    );
    await expect(read('name,price\n"Big bell,2\n"C",3')).rejects.toMatchObject(
      refusal(400, 'unreadable', /line 2/),
    );
  });

  it('points at curl -d when the line ends are gone', async () => {
    await expect(read('name,price,colorBell,1,Red')).rejects.toMatchObject(
      refusal(400, 'unreadable', /--data-binary/),
    );
  });
});

describe('code pages', () => {
  const encoded = (name, encoding) => iconv.encode(`name,price\n${name},1`, encoding);

  it.each([
    'Côte de Blaye',
    'Größe 5 für 6 €',
    'Cœur d’été',
    'Piñata ¡sí!',
    'Pão de açúcar',
    'Rød pølse',
    'Bell® 2m²',
  ])('reads %s as Windows-1252, and says so', async (name) => {
    const { values, warnings } = await read(encoded(name, 'windows-1252'));
    expect(values[0].name).toBe(name);
    expect(warnings).toMatch(/windows-1252.*encoding option/);
  });

  it.each([
    ['Звонок', 'windows-1251'],
    ['Łódź żółta', 'windows-1250'],
    ['Přední světlo', 'windows-1250'],
    ['Işık', 'windows-1254'],
    ['Café', 'macintosh'],
    ['Café', 'cp850'],
    ['自転車', 'shift_jis'],
  ])('asks about %s in %s, and reads it with the option', async (name, encoding) => {
    await expect(read(encoded(name, encoding))).rejects.toMatchObject(
      refusal(400, 'ambiguous_encoding', /line 2.*encoding=/),
    );
    expect(await namesOf(encoded(name, encoding), { encoding })).toEqual([name]);
    expect(
      await namesOf({ bytes: [encoded(name, encoding)], type: `text/csv; charset=${encoding}` }),
    ).toEqual([name]);
  });

  it('does not garble a UTF-8 file for one stray byte', async () => {
    const mixed = Buffer.concat([Buffer.from('name,price\nCafé,1\n'), Buffer.from('Th\xe9,2', 'latin1')]);
    await expect(read(mixed)).rejects.toMatchObject({ code: 'ambiguous_encoding' });
    expect((await read(mixed, { encoding: 'utf-8' })).errors).toEqual([undefined, 'name:bad_encoding']);
  });
});
