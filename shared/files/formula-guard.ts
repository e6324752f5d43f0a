/**
 * A spreadsheet runs a cell that starts with = + - or @. An apostrophe in front keeps it text.
 * Text that already starts with such an apostrophe gets another, so that the round trip is exact.
 */
const formulaStart = /^'*[\s]*[=+\-@＝＋－＠]|^'*[\t\r]/;
const plainNumber = /^-\d+([.,]\d+)?$/;

export function guardFormula(cell: string): string {
  return formulaStart.test(cell) && !plainNumber.test(cell) ? `'${cell}` : cell;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && formulaStart.test(cell) ? cell.slice(1) : cell;
}
