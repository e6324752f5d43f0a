import { isNumeric } from '../../values/value-type.js';
import { layOut } from '../columns.js';
import { unguardCode } from '../formula-guard.js';
import { isNullWord, warnOfNullWord } from '../null-words.js';
import type { Reading } from '../reading.js';
import type { Cell, Source, SourceRow } from '../source.js';
import { FurtherHeaders } from './further-headers.js';
import { Totals } from './totals.js';

/** Leaves a table with its products: people put totals, repeated headers and further tables among them. */
export function productRowsOf(source: Source, reading: Reading): Source {
  const { header, format } = source;
  if (!header || (format !== 'csv' && format !== 'xlsx')) return source;
  const { columns } = layOut(header, reading);
  const numericColumns = columns.flatMap(({ field }, column) =>
    isNumeric(reading.headers.fieldOf(field)?.type.kind) ? column : [],
  );
  const isLiteral = reading.options.text === 'literal';

  async function* rows(): AsyncGenerator<SourceRow[]> {
    const headers = new FurtherHeaders(header ?? [], numericColumns, reading);
    const totals = new Totals(columns, numericColumns, reading);
    for await (const batch of source.rows()) {
      const products: SourceRow[] = [];
      for (const each of batch) {
        const aligned = headers.align(format === 'xlsx' && !isLiteral ? withoutMarks(each, reading) : each);
        const row = aligned && !isLiteral ? totals.keep(aligned) : aligned;
        if (row) products.push(row);
      }
      yield products;
    }
  }
  return { ...source, rows };
}

/** A dump that was pasted into a workbook, or a CSV file opened as one, keeps its marks. No quotes set text apart there. */
function withoutMarks(row: SourceRow, reading: Reading): SourceRow {
  const cells = row.cells.map((cell): Cell => {
    if (typeof cell !== 'string') return cell;
    if (!isNullWord(cell)) return unguardCode(cell);
    warnOfNullWord(cell, reading);
    return '';
  });
  return cells.some((cell, column) => cell !== row.cells[column])
    ? { ...row, cells, formerCells: row.cells }
    : row;
}
