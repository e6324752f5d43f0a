import type { Remark } from '../../mapping/row.js';
import { byteOrderMark, csvLines } from '../../files/write-csv.js';
import { describeChange } from './describe-change.js';
import type { RowResult } from './schemas.js';

const plainColumns = ['row', 'line', 'ref', 'outcome', 'productId', 'productNumber', 'rowguid'] as const;

/** Only imports under a mapping have `childIds`. The built-in tables make no other keys. */
export function resultsHeader(hasChildIds: boolean): string {
  const columns = [
    ...plainColumns,
    'photoIds',
    'errors',
    'warnings',
    ...(hasChildIds ? ['childIds'] : []),
    'changes',
  ];
  return byteOrderMark + csvLines([columns]);
}

export function sentences(remarks: Remark[] = []): string {
  return remarks.map(({ message }) => message).join(' ');
}

export function resultLines(results: RowResult[], hasChildIds: boolean): string {
  return csvLines(
    results.map((result) => [
      ...plainColumns.map((column) => result[column]),
      result.photoIds?.join('|'),
      sentences(result.errors),
      sentences(result.warnings),
      ...(hasChildIds ? [result.childIds && JSON.stringify(result.childIds)] : []),
      result.changes?.map(describeChange).join('; '),
    ]),
  );
}
