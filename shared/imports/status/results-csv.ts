import type { Remark } from '../../mapping/row.js';
import { byteOrderMark, csvLines } from '../../files/write-csv.js';
import type { CsvCell } from '../../files/write-csv.js';
import { describeChange } from './describe-change.js';
import type { RowResult } from './schemas.js';

const columns = [
  'row',
  'line',
  'ref',
  'outcome',
  'productId',
  'productNumber',
  'rowguid',
  'photoIds',
  'errors',
  'warnings',
  'childIds',
  'changes',
] as const;

type ResultColumn = (typeof columns)[number];
export type ResultCells = Partial<Record<ResultColumn, CsvCell>>;

/** Only imports under a mapping have `childIds`. The built-in tables make no other keys. */
export function resultColumns(hasChildIds: boolean): ResultColumn[] {
  return columns.filter((column) => column !== 'childIds' || hasChildIds);
}

export function resultsHeader(hasChildIds: boolean): string {
  return byteOrderMark + csvLines([resultColumns(hasChildIds)]);
}

export function sentences(remarks: Remark[] = []): string {
  return remarks.map(({ message }) => message).join(' ');
}

export function resultCells(result: RowResult): ResultCells {
  return {
    row: result.row,
    line: result.line,
    ref: result.ref,
    outcome: result.outcome,
    productId: result.productId,
    productNumber: result.productNumber,
    rowguid: result.rowguid,
    photoIds: result.photoIds?.join('|'),
    errors: sentences(result.errors),
    warnings: sentences(result.warnings),
    childIds: result.childIds && JSON.stringify(result.childIds),
    changes: result.changes?.map(describeChange).join('; '),
  };
}

export function resultRows(results: RowResult[], hasChildIds: boolean): CsvCell[][] {
  const shown = resultColumns(hasChildIds);
  return results.map(resultCells).map((cells) => shown.map((column) => cells[column]));
}

export function resultLines(results: RowResult[], hasChildIds: boolean): string {
  return csvLines(resultRows(results, hasChildIds));
}
