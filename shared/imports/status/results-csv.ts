import type { Remark } from '../../mapping/row.js';
import { byteOrderMark, csvLines } from '../../files/write-csv.js';
import type { RowResult } from './schemas.js';

const plainColumns = ['row', 'line', 'ref', 'outcome', 'productId', 'productNumber', 'rowguid'] as const;

export const resultsHeader = byteOrderMark + csvLines([[...plainColumns, 'photoIds', 'errors', 'warnings']]);

export function sentences(remarks: Remark[] = []): string {
  return remarks.map(({ message }) => message).join(' ');
}

export function resultLines(results: RowResult[]): string {
  return csvLines(
    results.map((result) => [
      ...plainColumns.map((column) => result[column]),
      result.photoIds?.join('|'),
      sentences(result.errors),
      sentences(result.warnings),
    ]),
  );
}
