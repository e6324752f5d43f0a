import { BrokenCell } from '../../source.js';
import { isTrue } from './xml.js';
import type { Attributes } from './xml.js';
import type { SheetRows } from './sheet.js';

export const uncalculated = new BrokenCell(
  '#FORMULA',
  'is a formula that was never calculated. Open the workbook in a spreadsheet, recalculate it and save it',
);

/**
 * Judges by the workbook's `calcPr`. A spreadsheet always writes one. A library writes none,
 * or one that asks whoever opens the file to calculate it.
 */
export function wasCalculated(settings: Attributes | undefined): boolean {
  return settings !== undefined && !isTrue(settings.fullCalcOnLoad) && isTrue(settings.calcCompleted ?? '1');
}

/**
 * A library that cannot calculate saves 0 or nothing as each formula's result. One that can, or was told the
 * results, shows it by other results in the same column. Finding those takes a pass over the sheet, so it is
 * made only once a result is in doubt.
 */
export function placeholderMarker(readRows: () => SheetRows): (batches: SheetRows) => SheetRows {
  let calculatedColumns: Set<number> | undefined;

  return async function* (batches) {
    for await (const batch of batches) {
      for (const row of batch) {
        for (const { column, result } of row.formulas ?? []) {
          if (result === 'other') continue;
          calculatedColumns ??= await findCalculatedColumns(readRows());
          const isPlaceholder =
            result === 'zero' ? !calculatedColumns.has(column) : calculatedColumns.size === 0;
          if (isPlaceholder) row.cells[column] = uncalculated;
          else if (result === 'zero') (row.doubtfulZeros ??= []).push(column);
        }
      }
      yield batch;
    }
  };
}

async function findCalculatedColumns(batches: SheetRows): Promise<Set<number>> {
  const columns = new Set<number>();
  for await (const batch of batches) {
    for (const { column, result } of batch.flatMap(({ formulas }) => formulas ?? [])) {
      if (result === 'other') columns.add(column);
    }
  }
  return columns;
}
