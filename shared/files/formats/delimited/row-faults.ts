import { isBlank, unreadable } from '../../source.js';
import type { Doubt } from '../../source.js';
import { looksNumeric } from '../table.js';
import type { Line } from './parse.js';

/** What the first rows of a file show of all its rows. */
export interface Shape {
  delimiter: string;
  width: number;
  /** Every data row ends in a separator that the header lacks. */
  rowsAreWider: boolean;
}

/** Why a row's cells cannot be trusted to stand in their columns. */
export function defectOf(record: Line, shape: Shape): string | undefined {
  const { line, cells, quoteFault, innerLineEnds } = record;
  // After a quote that runs over a line end, there is no telling where the following rows begin.
  if (quoteFault === 'MissingQuotes' || (quoteFault && innerLineEnds > 0)) {
    throw unreadable(
      `A quote on line ${line} is not closed properly. Write a quote inside a quoted cell as "".`,
    );
  }
  if (quoteFault) return 'A quoted cell holds a single quote. Write a quote inside a quoted cell as "".';
  if (cells.length < shape.width && cells.includes(shape.delimiter))
    return 'Two ditto marks (") side by side read as one quoted cell. Write out their values.';
  return shiftedCells(cells, shape);
}

/** A separator inside an unquoted value moves every later cell into the wrong column. */
function shiftedCells(cells: string[], { width, delimiter, rowsAreWider }: Shape): string | undefined {
  if (cells.length <= width) return undefined;
  const mayBeSplitNumber =
    delimiter === ',' && !rowsAreWider && /,[^,\d]?\d+,\d{1,3}(\.\d+)?,/.test(`,${cells.join()}`);
  if (cells.slice(width).every(isBlank) && !mayBeSplitNumber) return undefined;
  return (
    `The row has ${cells.length} cells, and the header has ${width}. ` +
    `Put quotes around values that hold ${JSON.stringify(delimiter)}.`
  );
}

/**
 * Two stray quotes make one well-formed cell of all that lies between them. It shows in that each line of the record
 * is a whole row, and either the quotes are ditto marks or the lines have their numbers in the same columns.
 */
export function swallowedRows({ line, raw, innerLineEnds }: Line, shape: Shape): string | undefined {
  if (innerLineEnds === 0) return undefined;
  const { delimiter, width } = shape;
  const rows = raw
    .split('\n')
    .map((text) => text.split(delimiter))
    .filter((cells) => !cells.every(isBlank));
  const isWhole = (cells: string[]): boolean => cells.length >= width && cells.slice(width).every(isBlank);
  if (rows.length < 2 || width < 2 || !rows.every(isWhole)) return undefined;

  const hasDitto = (cells: string[] = []): boolean => cells.some((cell) => cell.trim() === '"');
  const sharesNumbers = rows[0]?.some((_cell, column) => rows.every((cells) => looksNumeric(cells[column])));
  if (!sharesNumbers && !(hasDitto(rows[0]) && hasDitto(rows.at(-1)))) return undefined;
  return (
    `A quote on line ${line} and one on line ${line + innerLineEnds} join these rows into one. ` +
    'Write out ditto marks, and remove stray quotes. If it is one cell of several lines, use text=literal.'
  );
}

/** A cell that was left out moves the later ones to the left. Many programs just drop empty cells at the end. */
export function shortRow({ line, cells }: Line, { width }: Shape): Omit<Doubt, 'summary'> | undefined {
  if (cells.length >= width) return undefined;
  const message =
    `Line ${line} has ${cells.length} cells, and the header has ${width}. The last ones were taken as empty. ` +
    'If an earlier cell is missing, values stand in the wrong columns.';
  return { code: 'short_row', message };
}
