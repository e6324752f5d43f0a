import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { guardFormula, unguardFormula } from '../../shared/files/formula-guard.js';
import { Problem } from '../../shared/problem.js';
import { read } from '../support/read.js';
import { workbook, zip } from '../support/samples.js';

const awkwardText = fc.string({ unit: fc.constantFrom(...'ab Z09,;|\t\n"\\éß€<&語', '😀'), maxLength: 12 });

const catalogs = fc
  .array(
    fc.record({
      text: awkwardText,
      cents: fc.integer({ min: 0, max: 99_999_999 }),
      day: fc.integer({ min: 0, max: 20_000 }),
      flag: fc.boolean(),
    }),
    { minLength: 1, maxLength: 6 },
  )
  .map((rows) =>
    rows.map(({ text, cents, day, flag }, index) => ({
      productNumber: `00${index}e3`,
      name: `N${index}${text}.`,
      listPrice: (cents / 100).toFixed(4),
      // The first date shows the order of day and month.
      sellStartDate: new Date(Date.UTC(1990, 0, 25 + (index && day))).toISOString(),
      makeFlag: flag,
    })),
  );

const headers = fc.constantFrom(
  ['productNumber', 'name', 'listPrice', 'sellStartDate', 'makeFlag'],
  ['SKU', 'Title', 'Regular price', 'Sell Start Date', 'Make Flag'],
  ['product_number', ' NAME* ', 'list_price (EUR)', 'SELL-START-DATE', 'MakeFlag'],
);
const encodings = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be');
const lineEnds = fc.constantFrom('\n', '\r\n', '\r');

const spellings = fc.record({
  locale: fc.constantFrom('en-US', 'en-GB', 'de-DE', 'fr-FR', 'sv-SE'),
  flags: fc.constantFrom(['no', 'yes'], ['0', '1'], ['FALSE', 'TRUE']),
});

function spell({ productNumber, name, listPrice, sellStartDate, makeFlag }, { locale, flags }) {
  const price = Number(listPrice).toLocaleString(locale, { minimumFractionDigits: 2 });
  return [
    productNumber,
    name,
    price,
    new Date(sellStartDate).toLocaleDateString(locale, { timeZone: 'UTC' }),
    flags[Number(makeFlag)],
  ];
}

it('reads back any CSV', async () => {
  const dialects = fc.record({
    delimiter: fc.constantFrom(',', ';', '\t', '|'),
    lineEnd: lineEnds,
    encoding: encodings,
    addBOM: fc.boolean(),
    quoteAll: fc.boolean(),
    trailing: fc.boolean(),
    top: fc.constantFrom('none', 'sep', 'title'),
  });
  const property = fc.asyncProperty(
    catalogs,
    headers,
    spellings,
    dialects,
    async (catalog, header, spelling, dialect) => {
      const { delimiter, lineEnd, encoding, addBOM, quoteAll, trailing, top } = dialect;
      const quoted = (cell) =>
        quoteAll || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
      const rows = [header, ...catalog.map((product) => spell(product, spelling))];
      const lines = rows.map((cells) => cells.map(quoted).join(delimiter) + (trailing ? delimiter : ''));
      const above = { none: [], sep: [`sep=${delimiter}`], title: ['Price list, spring', ''] }[top];
      const file = iconv.encode([...above, ...lines, ''].join(lineEnd), encoding, { addBOM });
      expect((await read(file)).values).toEqual(catalog);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 500 });
});

it('reads back any JSON or NDJSON', async () => {
  const layouts = fc.constantFrom(
    (records) => JSON.stringify(records),
    (records) => JSON.stringify({ products: records }, null, 2),
    (records) => records.map((record) => `${JSON.stringify(record)}\n\n`).join(''),
  );
  const dialects = fc.tuple(layouts, lineEnds, encodings, fc.boolean());
  const property = fc.asyncProperty(
    catalogs,
    headers,
    dialects,
    async (catalog, header, [layout, lineEnd, encoding, addBOM]) => {
      const records = catalog.map((product) => {
        const cells = Object.values({ ...product, listPrice: Number(product.listPrice) });
        return Object.fromEntries(header.map((key, index) => [key, cells[index]]));
      });
      const file = iconv.encode(layout(records).replaceAll('\n', lineEnd), encoding, { addBOM });
      expect((await read(file)).values).toEqual(catalog);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

it('reads back any workbook', async () => {
  const dialects = fc.record({
    asText: fc.boolean(),
    date1904: fc.boolean(),
    useSharedStrings: fc.boolean(),
    hasTitle: fc.boolean(),
  });
  const property = fc.asyncProperty(
    catalogs,
    headers,
    spellings,
    dialects,
    async (catalog, header, spelling, dialect) => {
      const typed = (product) =>
        Object.values({
          ...product,
          listPrice: (product.listPrice * 1.1) / 1.1,
          sellStartDate: new Date(product.sellStartDate),
        });
      const rows = catalog.map((product) => (dialect.asText ? spell(product, spelling) : typed(product)));
      const sheet = [...(dialect.hasTitle ? [['Price list'], []] : []), header, ...rows];
      const file = await workbook(
        { Products: sheet },
        (book) => (book.properties.date1904 = dialect.date1904),
        dialect,
      );
      expect((await read(file)).values).toEqual(catalog);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

it('answers any damaged file with rows or a clear refusal', async () => {
  const rows = [
    ['name', 'price'],
    ['Bell', 1.5],
    ['Café', 2],
  ];
  const csv = rows.join('\n');
  const json = JSON.stringify([
    { name: 'Café', price: 1.5, inventory: [{ location: 'A', quantity: 1 }], photos: ['a.png'] },
  ]);
  const files = [
    Buffer.from(csv),
    Buffer.from(json),
    await workbook({ Products: rows }),
    await zip({ 'a.csv': csv }),
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 });
  const property = fc.asyncProperty(
    fc.constantFrom(...files),
    edits,
    fc.nat(30),
    async (file, changes, cut) => {
      const damaged = Buffer.from(file.subarray(0, cut % 3 ? file.length : Math.max(1, file.length - cut)));
      for (const [at, byte] of changes) damaged[at % damaged.length] = byte;
      const result = await read(damaged).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(Problem);
      else expect(result.rows.length).toBeGreaterThan(0);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 1500 });
});

it('guards every formula, and takes the guard off exactly', () => {
  const property = fc.property(
    fc.string({ unit: fc.constantFrom(..."'=+-@ \ta1"), maxLength: 6 }),
    (cell) => {
      expect(guardFormula(cell)).not.toMatch(/^\s*([=+@]|-(?!\d+$))/);
      expect(unguardFormula(guardFormula(cell))).toBe(cell);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 2000 });
});
