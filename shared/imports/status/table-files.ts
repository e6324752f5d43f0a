// An import's tables as files. The command line writes them too, for a file that it sent in parts.
import { byteOrderMark, csvLines } from '../../files/write-csv.js';
import { isSheetName, textFormat } from '../../files/write-xlsx/sheet.js';
import type { SheetCell } from '../../files/write-xlsx/sheet.js';
import { writeWorkbook } from '../../files/write-xlsx/write-workbook.js';
import { inTurns } from '../../in-turns.js';
import type { Manifest } from '../stored/manifest.js';
import { resultColumns, resultLines, resultRows, resultsHeader } from './results-csv.js';
import type { RowResult } from './schemas.js';
import type { SentCellType } from './sent-cell-types.js';
import type { SentRow } from './sent-rows.js';
import type { SentTable } from './sent-table.js';

type Batches<Row> = AsyncIterable<Row[]> | Iterable<Row[]>;

/** A column with none stays text. */
export type ColumnTypes = (SentCellType | undefined)[];

export async function* resultsAsCsv(pages: Batches<RowResult>, isMapped: boolean): AsyncGenerator<string> {
  yield resultsHeader(isMapped);
  for await (const results of pages) {
    let lines = '';
    for await (const some of inTurns(results)) lines += resultLines(some, isMapped);
    yield lines;
  }
}

export function resultsAsWorkbook(pages: Batches<RowResult>, isMapped: boolean): AsyncGenerator<Buffer> {
  async function* batches(): AsyncGenerator<SheetCell[][]> {
    for await (const results of pages) yield resultRows(results, isMapped);
  }
  const columns = resultColumns(isMapped).map((header) => ({ header }));
  return writeWorkbook([{ name: 'Results', columns, batches: batches() }]);
}

/** In the original separator. */
export async function* sentAsCsv(
  { sent, addedHeaders, addedCells }: SentTable,
  batches: Batches<SentRow>,
  { source }: Pick<Manifest, 'source'>,
): AsyncGenerator<string> {
  const header = [...sent.columns.map(({ column }) => column), ...addedHeaders];
  yield byteOrderMark + csvLines([header], source?.delimiter);
  for await (const rows of batches) {
    const lines = rows.map((row) => [...sent.cellsOf(row.cells), ...addedCells(row)]);
    yield csvLines(lines, source?.delimiter);
  }
}

/** The file may be sent again with the same options, and `sheet` must then find it. */
export function sheetName({ options }: Pick<Manifest, 'options'>, usual: string): string {
  const wanted = options.sheet?.trim() ?? '';
  return isSheetName(wanted) ? wanted : usual;
}

export function sentAsWorkbook(
  name: string,
  { sent, addedHeaders, addedCells }: SentTable,
  types: ColumnTypes,
  sentRows: Batches<SentRow>,
): AsyncGenerator<Buffer> {
  const typedCells = (row: SentRow): SheetCell[] =>
    sent.cellsOf(row.cells).map((text, column) => text && (types[column]?.cellOf(text, row) ?? text));

  async function* batches(): AsyncGenerator<SheetCell[][]> {
    for await (const rows of sentRows) yield rows.map((row) => [...typedCells(row), ...addedCells(row)]);
  }
  const columns = [
    ...sent.columns.map(({ column }, at) => ({ header: column, format: types[at]?.format ?? textFormat })),
    ...addedHeaders.map((header) => ({ header, isHighlighted: true })),
  ];
  return writeWorkbook([{ name, columns, batches: batches() }]);
}
