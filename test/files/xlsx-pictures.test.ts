import { describe, expect, it } from 'vitest';
import { read } from '../support/read.js';
import { image, workbook } from '../support/samples.js';
import { cell, handWritten, relationships, row } from '../support/sheet-xml.js';

const images = await Promise.all([0, 1, 2].map((number) => image(number)));
const table = [['Spring list'], ['Name', 'Price', 'Photo'], ['A', 1], ['B', 2], ['C', 3]];

/** Each row's photos, as positions in `images`. */
function photosOf({ rows, images: stored }) {
  const positionOf = ({ hash }) => images.findIndex((bytes) => bytes.equals(stored.get(hash)));
  return rows.map(({ photos = [], errors }) => errors ?? photos.map(positionOf));
}

/** Rows are 40 points tall. `top` and `height` count rows, from the top of the sheet. */
function withFloating(pictures, { rows = table, merges = [] } = {}) {
  const corner = (column, at) => ({
    nativeCol: column,
    nativeColOff: 0,
    nativeRow: Math.floor(at),
    nativeRowOff: Math.round((at % 1) * 40 * 12_700),
  });
  return workbook({ Products: rows }, (book) => {
    const [sheet] = book.worksheets;
    sheet.properties.defaultRowHeight = 40;
    for (const range of merges) sheet.mergeCells(range);
    for (const { number, top, height = 0.8, column = 2, extension = 'png', tiedAtTop } of pictures) {
      const size = tiedAtTop
        ? { ext: { width: 30, height: (height * 40 * 4) / 3 } }
        : { br: corner(column + 1, top + height) };
      sheet.addImage(book.addImage({ buffer: images[number], extension }), {
        tl: corner(column, top),
        ...size,
      });
    }
  });
}

describe('pictures that float over a sheet', () => {
  it('belong to their row, from left to right, and a logo to none', async () => {
    const pictures = [
      { number: 0, top: 0, height: 3 },
      { number: 1, top: 3.1, column: 3 },
      { number: 2, top: 3.1 },
    ];
    const result = await read(await withFloating(pictures));
    expect(photosOf(result)).toEqual([[], [2, 1], []]);
    expect(result.warnings).toBe('');
  });

  it.each([false, true])(
    'may reach into the rows around them (tied at the top only: %s)',
    async (tiedAtTop) => {
      const pictures = [
        { number: 0, top: 1.9, tiedAtTop },
        { number: 1, top: 3, height: 2.5, tiedAtTop },
        { number: 2, top: 3.8, height: 3, tiedAtTop },
      ];
      expect(photosOf(await read(await withFloating(pictures)))).toEqual([[0], [1], [2]]);
    },
  );

  it('belong to every row of a merged cell', async () => {
    const file = await withFloating([{ number: 1, top: 3.1 }], { merges: ['C3:C4'] });
    expect(photosOf(await read(file))).toEqual([[1], [1], []]);
  });

  it('belong to a product that is two rows tall', async () => {
    const rows = [['Name', 'Price'], ['A', 1], [], ['B', 2]];
    const file = await withFloating([{ number: 1, top: 2.1 }], { rows, merges: ['A2:A3', 'B2:B3'] });
    expect(photosOf(await read(file))).toEqual([[1], []]);
  });

  it('are left out with a warning below the table, or as clip art', async () => {
    const pictures = [
      { number: 0, top: 7 },
      { number: 1, top: 2, extension: 'emf' },
    ];
    const result = await read(await withFloating(pictures));
    expect(photosOf(result)).toEqual([[], [], []]);
    expect(result.warnings).toMatch(/no product's row.*line 8.*\n.*EMF.*line 3/);
  });

  it('keep their names when the workbook numbers them anew', async () => {
    const pictures = [
      { number: 0, top: 2 },
      { number: 1, top: 3 },
    ];
    const namesOf = async (order) =>
      (await read(await withFloating(order))).rows.map(({ photos }) => photos?.[0].fileName);
    const names = await namesOf(pictures);
    expect(names[0]).toMatch(/^picture-[0-9a-f]{12}\.png$/);
    expect(names[1]).not.toBe(names[0]);
    expect(await namesOf(pictures.toReversed())).toEqual(names);
  });
});

describe('pictures in cells', () => {
  const header = row(1, 'Name', 'Price', 'Photo');
  const media = { 'xl/media/a.png': images[0], 'xl/media/b.png': images[1] };

  it("are found through Excel's rich values", async () => {
    const placed = (metadata) => cell('<v>#VALUE!</v>', `t="e" vm="${metadata}"`);
    const parts = {
      ...media,
      'xl/metadata.xml': `<metadata>
        <metadataTypes><metadataType name="XLDAPR"/><metadataType name="XLRICHVALUE"/></metadataTypes>
        <futureMetadata name="XLRICHVALUE"><bk><rvb i="2"/></bk><bk><rvb i="1"/></bk><bk><rvb i="0"/></bk></futureMetadata>
        <cellMetadata><bk><rc t="1" v="0"/></bk></cellMetadata>
        <valueMetadata><bk><rc t="2" v="1"/></bk><bk><rc t="2" v="0"/></bk><bk><rc t="2" v="2"/></bk></valueMetadata>
      </metadata>`,
      'xl/richData/rdrichvaluestructure.xml': `<rvStructures><s t="_error"><k n="errorType"/></s>
        <s t="_localImage"><k n="CalcOrigin"/><k n="_rvRel:LocalImageIdentifier"/></s></rvStructures>`,
      'xl/richData/rdrichvalue.xml':
        '<rvData><rv s="0"><v>8</v></rv><rv s="1"><v>5</v><v>0</v></rv><rv s="1"><v>5</v><v>1</v></rv></rvData>',
      'xl/richData/richValueRel.xml': '<richValueRels><rel r:id="b"/><rel r:id="a"/></richValueRels>',
      'xl/richData/_rels/richValueRel.xml.rels': relationships('image', {
        a: '../media/a.png',
        b: '../media/b.png',
      }),
    };
    const rows = [header, row(2, 'A', 1, placed(1)), row(3, 'B', 1, placed(2)), row(4, 'C', placed(3))];
    const spreadsheetError = [expect.objectContaining({ field: 'listPrice', code: 'invalid' })];
    expect(photosOf(await read(await handWritten({ rows, parts })))).toEqual([[1], [0], spreadsheetError]);
  });

  it("are found through WPS Office's DISPIMG", async () => {
    const parts = {
      ...media,
      'xl/cellimages.xml':
        '<etc:cellImages><xdr:pic><xdr:cNvPr name="ID_7"/><a:blip r:embed="b"/></xdr:pic></etc:cellImages>',
      'xl/_rels/cellimages.xml.rels': relationships('image', { b: 'media/b.png' }),
    };
    const shown = cell('<f>_xlfn.DISPIMG("ID_7",1)</f><v>=DISPIMG("ID_7",1)</v>', 't="str"');
    const rows = [header, row(2, 'A', 1), row(3, 'B', 1, shown)];
    expect(photosOf(await read(await handWritten({ rows, parts })))).toEqual([[], [1]]);
  });

  it('are named by the URL of an IMAGE formula', async () => {
    const rows = [header, row(2, 'A', 1, cell('<f>_xlfn.IMAGE("https://shop.example/a.png")</f>'))];
    const { errors, warnings } = await read(await handWritten({ rows }));
    expect(errors).toEqual([undefined]);
    expect(warnings).toMatch(/URL/);
  });
});
