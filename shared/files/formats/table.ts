import { headerScore } from '../columns.js';
import { limits, tooManyColumns } from '../limits.js';
import type { Reading } from '../reading.js';
import { isBlank } from '../source.js';
import type { Cell } from '../source.js';
import { cellText } from '../cell-text.js';

export interface TableRow {
  line: number;
  cells: Cell[];
}

export interface Header {
  line: number;
  names: string[];
  /** How many of the names we know. */
  score: number;
}

export const headerSearchRows = 30;

/** The header is the early row that names the most fields. Titles and notes above it are skipped. */
export function findHeader(rows: TableRow[], reading: Reading): Header | undefined {
  let best: Header | undefined;
  for (const { line, cells } of rows.slice(0, headerSearchRows)) {
    const names = cells
      .slice(0, cells.findLastIndex((cell) => !isBlank(cell)) + 1)
      .map((cell) => cellText(cell).trim());
    if (names.length > limits.columns) throw tooManyColumns();
    const header = { line, names, score: headerScore(names, reading) };
    if (!best || header.score > best.score || (best.names.length < 2 && isBetter(header, best)))
      best = header;
  }
  return best;
}

export function isBetter(a: Header, b: Header): boolean {
  return a.score > b.score || (a.score === b.score && a.names.length > b.names.length);
}

export function hasContent({ cells }: TableRow): boolean {
  return !cells.every(isBlank);
}

/** Lines above the header are expected to be titles. Wider ones might be products, so they are mentioned. */
export function warnOfSkippedRows(rows: TableRow[], header: Header, reading: Reading): void {
  const skipped = rows.find(
    (row) => row.line < header.line && row.cells.filter((cell) => !isBlank(cell)).length > 1,
  );
  if (skipped) reading.warn(`The header is on line ${header.line}. What stands above it was skipped.`);
}
