import { posix } from 'node:path';
import { Problem, quote, quoteAll } from '../../problem.js';
import { fold } from '../../values/fold.js';
import { badOption } from '../options.js';
import type { Reading } from '../reading.js';
import { isBlank, unreadable } from '../source.js';
import type { Source, SourceRow } from '../source.js';
import { findHeader, headerSearchRows, warnOfSkippedRows } from './table.js';
import type { Header, TableRow } from './table.js';
import { readNumberFormats } from './xlsx/numbers.js';
import { readSheet } from './xlsx/sheet.js';
import type { CellReaders } from './xlsx/sheet.js';
import { readSharedStrings } from './xlsx/strings.js';
import { readXml } from './xlsx/xml.js';
import type { ZipEntry } from './zip.js';

interface Sheet {
  name: string;
  hidden: boolean;
  entry: ZipEntry;
}

interface Table {
  sheet: Sheet;
  header: Header;
  firstRows: TableRow[];
}

export function isWorkbook(entries: ZipEntry[]): boolean {
  return entries.some(({ name }) => name.toLowerCase() === 'xl/workbook.xml');
}

export async function openWorkbook(entries: ZipEntry[], reading: Reading): Promise<Source> {
  const { sheets, readers } = await readStructure(entries, reading);
  const { sheet, header, firstRows } = await chooseTable(sheets, readers, reading);
  warnOfSkippedRows(firstRows, header, reading);

  async function* rows(): AsyncGenerator<SourceRow[]> {
    for await (const batch of readSheet(sheet.entry, readers)) {
      const body = batch.filter((row) => row.line > header.line);
      if (body.some((row) => !row.cells.slice(header.names.length).every(isBlank))) {
        reading.warn('Cells to the right of the last header were ignored.');
      }
      yield body.map((row) => ({ ...row, header: header.names }));
    }
  }
  return { format: 'xlsx', header: header.names, sheet: sheet.name, rows };
}

async function readStructure(
  entries: ZipEntry[],
  reading: Reading,
): Promise<{ sheets: Sheet[]; readers: CellReaders }> {
  const byPath = new Map(entries.map((entry) => [`/${entry.name.toLowerCase()}`, entry]));
  const part = (target = ''): ZipEntry | undefined => byPath.get(posix.resolve('/xl', target.toLowerCase()));

  // A part is found by the relationship's ID (sheets) or by the last word of its type (strings, styles).
  const related = new Map<string | undefined, ZipEntry | undefined>();
  await readXml(part('_rels/workbook.xml.rels'), {
    open: (_tag, { Id, Type, Target }) =>
      related.set(Id, part(Target)).set(Type?.split('/').at(-1), part(Target)),
  });

  const sheets: Sheet[] = [];
  let countsFrom1904 = false;
  await readXml(part('workbook.xml'), {
    open(tag, attributes) {
      if (tag === 'workbookPr') countsFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1];
      const entry = id && related.get(id);
      const hidden = /hidden/i.test(attributes.state ?? '');
      if (entry && sheets.length < entries.length)
        sheets.push({ name: attributes.name ?? '', hidden, entry });
    },
  });

  const string = await readSharedStrings(related.get('sharedStrings'), reading.scratch);
  return {
    sheets,
    readers: { string, number: await readNumberFormats(related.get('styles'), countsFrom1904) },
  };
}

/** Without the option, the one visible sheet that looks like products is read. Two such sheets are a question. */
async function chooseTable(sheets: Sheet[], readers: CellReaders, reading: Reading): Promise<Table> {
  const wanted = reading.options.sheet;
  const candidates = wanted ? [namedSheet(sheets, wanted)] : sheets.filter((sheet) => !sheet.hidden);

  const tables: Table[] = [];
  for (const sheet of candidates) {
    const firstRows: TableRow[] = [];
    for await (const batch of readSheet(sheet.entry, readers)) {
      if (firstRows.push(...batch.slice(0, headerSearchRows)) >= headerSearchRows) break;
    }
    const header = findHeader(firstRows, reading);
    if (header) tables.push({ sheet, header, firstRows });
  }

  const plausible = tables.filter(({ header }) => header.score >= 2).map(({ sheet }) => sheet.name);
  if (plausible.length > 1) {
    const message = `The sheets ${quoteAll(plausible)} all look like products. Choose one with the sheet option.`;
    throw new Problem(400, 'ambiguous_sheet', message, { option: 'sheet', choices: plausible });
  }
  const [best, ...others] = tables.sort((a, b) => b.header.score - a.header.score);
  if (!best)
    throw unreadable(wanted ? `The sheet ${quote(wanted)} is empty.` : 'The workbook has no visible rows.');
  if (others.length > 0)
    reading.warn(`Only the sheet ${quote(best.sheet.name)} was read. The sheet option picks another.`);
  return best;
}

function namedSheet(sheets: Sheet[], wanted: string): Sheet {
  const sheet =
    sheets.find(({ name }) => fold(name.trim()) === fold(wanted.trim())) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  throw badOption(
    `There is no sheet ${quote(wanted)}. The sheets are ${quoteAll(sheets.map(({ name }) => name))}.`,
  );
}
