import { limits, tooManyColumns } from '../../limits.js';
import { BrokenCell } from '../../source.js';
import type { Cell } from '../../source.js';
import { hasContent } from '../table.js';
import type { TableRow } from '../table.js';
import type { NumberReader } from './numbers.js';
import type { SharedStrings } from './strings.js';
import { RichText, unescapeText, walkXml } from './xml.js';
import type { Attributes } from './xml.js';
import type { ZipEntry } from '../zip.js';

export interface CellReaders {
  string: SharedStrings;
  number: NumberReader;
}

interface RawCell {
  attributes: Attributes;
  value?: string;
  hasFormula?: boolean;
}

export async function* readSheet(entry: ZipEntry, readers: CellReaders): AsyncGenerator<TableRow[]> {
  const inline = new RichText();
  let rows: TableRow[] = [];
  let row: TableRow = { line: 0, cells: [] };
  let raw: RawCell = { attributes: {} };
  let column = -1;

  function finishCell(): void {
    column = raw.attributes.r ? columnIndex(raw.attributes.r) : column + 1;
    const cell = toCell(raw, readers);
    if (cell === undefined) return;
    if (column >= limits.columns) throw tooManyColumns();
    while (row.cells.length < column) row.cells.push(undefined);
    row.cells[column] = cell;
  }

  const walk = walkXml(entry, {
    open(tag, attributes) {
      inline.open(tag);
      if (tag === 'c') raw = { attributes };
      if (tag === 'row') {
        row = { line: Number(attributes.r) || row.line + 1, cells: [] };
        column = -1;
      }
    },
    close(tag, text) {
      inline.close(tag, text);
      if (tag === 'v') raw.value = text;
      else if (tag === 'c') finishCell();
      else if (tag === 'is') raw.value = inline.take();
      else if (tag === 'f') raw.hasFormula = true;
      else if (tag === 'row' && hasContent(row)) rows.push(row);
    },
  });
  try {
    while (!(await walk.next()).done) {
      yield rows;
      rows = [];
    }
  } finally {
    await walk.return(undefined);
  }
}

function toCell({ attributes, value, hasFormula }: RawCell, readers: CellReaders): Cell {
  if (!value) {
    const wasNeverCalculated = hasFormula && attributes.t !== 'str';
    return wasNeverCalculated
      ? new BrokenCell('#FORMULA', 'is a formula with no saved result. Open the workbook and save it again')
      : undefined;
  }
  switch (attributes.t) {
    case 's':
      return readers.string(Number(value)) ?? new BrokenCell('#TEXT', 'is damaged. Save the workbook again');
    case 'inlineStr':
    case 'd':
      return value;
    case 'str':
      return unescapeText(value);
    case 'b':
      return value === '1' || value === 'true';
    case 'e':
      return new BrokenCell(value, 'is a spreadsheet error');
    default:
      return readers.number(value, Number(attributes.s ?? 0));
  }
}

/** `AB12` is in column 27, counted from 0. */
function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = index * 26 + reference.charCodeAt(at) - 64;
  return index - 1;
}
