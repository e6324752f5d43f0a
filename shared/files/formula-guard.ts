/**
 * A spreadsheet runs a cell that starts with = + - or @. An apostrophe in front keeps it text.
 * Text that already starts with such an apostrophe gets another, so that the round trip is exact.
 */
const formulaStart = /^'*[\s]*[=+\-@＝＋－＠]|^'*[\t\r]/;
const plainNumber = /^-\d+([.,]\d+)?$/;

/** `'00125` and `="00125"` keep a spreadsheet from making a number of a code. `'76` is a year. */
const guardedCode = /^'+\d[\d.\-/E]{2,}$/;
const textFormula = /^="((?:[^"]|"")*)"$/;

export function guardFormula(cell: string): string {
  const needsGuard = (formulaStart.test(cell) && !plainNumber.test(cell)) || guardedCode.test(cell);
  return needsGuard ? `'${cell}` : cell;
}

export function unguardFormula(cell: string): string {
  return cell.startsWith("'") && formulaStart.test(cell) ? cell.slice(1) : cell;
}

export function unguardCode(cell: string): string {
  if (guardedCode.test(cell)) return cell.slice(1);
  return textFormula.exec(cell)?.[1]?.replaceAll('""', '"') ?? cell;
}
