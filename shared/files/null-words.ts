import type { Reading } from './reading.js';

/** What database tools write for a missing value. `Null` is left out: it is a word in German. */
const nullWords = new Set([
  'NULL',
  'null',
  '\\N',
  '(null)',
  '(NULL)',
  '<null>',
  '<NULL>',
  '[NULL]',
  '[null]',
]);

export function isNullWord(cell: string): boolean {
  return nullWords.has(cell.trim());
}

export function warnOfNullWord(cell: string, reading: Reading): void {
  reading.warn(
    `Cells that hold ${cell.trim()} were read as empty. The option text=literal keeps them as text.`,
  );
}
