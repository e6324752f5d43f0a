import Papa from 'papaparse';
import { guardFormula } from './formula-guard.js';

/** Without this mark, Excel reads UTF-8 in the local code page. */
export const byteOrderMark = '\ufeff';

export type CsvCell = string | number | boolean | null | undefined;

export function csvLines(rows: CsvCell[][], delimiter = ','): string {
  if (rows.length === 0) return '';
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'string' ? guardFormula(cell) : cell)));
  // A spreadsheet set to another separator must not find one inside a cell, with a formula behind it.
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[,;\t]/.test(cell);
  return `${Papa.unparse(cells, { delimiter, newline: '\r\n', quotes })}\r\n`;
}
