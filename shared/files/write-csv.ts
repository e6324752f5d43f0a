import Papa from 'papaparse';
import { guardFormula } from './formula-guard.js';
import { isNullWord } from './null-words.js';

/** Without this mark, Excel reads UTF-8 in the local code page. */
export const byteOrderMark = '\ufeff';

export type CsvCell = string | number | boolean | null | undefined;

/**
 * A spreadsheet set to another separator must not find one inside a cell, with a formula behind it.
 * And only in quotes is `NULL` read back as text.
 */
function needsQuotes(cell: unknown): boolean {
  return typeof cell === 'string' && (/[,;\t]/.test(cell) || isNullWord(cell));
}

export function csvLines(rows: CsvCell[][], delimiter = ','): string {
  if (rows.length === 0) return '';
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? guardFormula(cell) : cell)));
  return `${Papa.unparse(cells, { delimiter, newline: '\r\n', quotes: needsQuotes })}\r\n`;
}
