import { quote } from '../../problem.js';
import { numberReadings } from '../../values/numbers.js';
import { cellText } from '../cell-text.js';
import type { Column } from '../columns.js';
import { looksNumeric } from '../formats/table.js';
import type { Reading } from '../reading.js';
import { NumberCell, isBlank } from '../source.js';
import type { Cell, SourceRow } from '../source.js';

const word =
  '(?:grand |sub[- ]?|sous-)?(?:totals?|totaal|totale|totales|totaux)(?: g[eé]n[eé]ral| geral| complessivo)?|' +
  '(?:gesamt|zwischen|end)?summe|gesamt(?:ergebnis)?|insgesamt|ergebnis|eindtotaal|sum|somme|suma|soma|somma';
const onlyTheWord = new RegExp(`^(?:${word})(?: ?\\(.*\\))?[ :=]*$`, 'i');
const hasTheWord = new RegExp(`^(?:${word})[ :]|[ -](?:${word}):?$`, 'i');

const namedInWarnings = 5;
const summedKinds = ['decimal', 'float', 'integer'];

interface Sum {
  column: number;
  all: number;
  /** Since the last subtotal. */
  section: number;
}

/** Tells a row of totals from a product such as "Total Cleaner". */
export class Totals {
  #sums: Sum[];
  #numberColumn: number;
  #nameColumn: number;
  #rows = 0;
  #skipped = 0;

  constructor(
    columns: Column[],
    private readonly reading: Reading,
  ) {
    const isSummed = ({ field }: Column): boolean =>
      summedKinds.includes(reading.headers.fieldOf(field)?.type.kind ?? '');
    this.#sums = columns.flatMap((each, column) => (isSummed(each) ? { column, all: 0, section: 0 } : []));
    this.#numberColumn = columns.findIndex(({ field }) => field === 'productNumber');
    this.#nameColumn = columns.findIndex(({ field }) => field === 'name');
  }

  /** The row, unless it is one of totals. */
  keep(row: SourceRow): SourceRow | undefined {
    const label = this.#labelOf(row.cells);
    if (label === undefined) return this.#add(row);
    const isOnlyTheWord = onlyTheWord.test(label);
    if (this.#agreesWith(row.cells, isOnlyTheWord) || (isOnlyTheWord && this.#lacksIdentity(row.cells))) {
      for (const sum of this.#sums) sum.section = 0;
      this.reading.warn(
        ++this.#skipped > namedInWarnings
          ? 'Further rows of totals were skipped.'
          : `Line ${row.line}, ${quote(label)}, was skipped as a row of totals. The option text=literal reads it as a product.`,
      );
      return undefined;
    }
    if (!isOnlyTheWord) return this.#add(row);
    const message = `Line ${row.line}, ${quote(label)}, may be a row of totals. It was read as a product.`;
    return this.#add({ ...row, doubt: { code: 'maybe_total', message, summary: message } });
  }

  /** The one text of a row that has numbers besides, if it speaks of a total. */
  #labelOf(cells: Cell[]): string | undefined {
    const first = cells.find((cell) => !isBlank(cell));
    if (typeof first !== 'string' || first.length > 80 || !/tota|s[ou]m|gesamt|ergebnis/i.test(first))
      return undefined;
    const label = first.trim();
    const isFigure = (cell: Cell): boolean =>
      cell === first || /^\s*$|^\W*\d/.test(cellText(cell)) || looksNumeric(cell);
    return (onlyTheWord.test(label) || hasTheWord.test(label)) && cells.every(isFigure) ? label : undefined;
  }

  #lacksIdentity(cells: Cell[]): boolean {
    return [this.#numberColumn, this.#nameColumn].some((column) => column >= 0 && isBlank(cells[column]));
  }

  #agreesWith(cells: Cell[], isOneEnough: boolean): boolean {
    const hasIdentity = this.#numberColumn >= 0 && this.#nameColumn >= 0 && !this.#lacksIdentity(cells);
    const given = this.#sums.filter(({ column }) => amountIn(cells[column]) !== 0);
    const isNear = (sum: number, column: number): boolean => Math.abs(sum - amountIn(cells[column])) < 0.011;
    const agreeing = given.filter(
      ({ column, all, section }) => isNear(all, column) || isNear(section, column),
    );
    // A product can cost as much as those before it by chance, so one with a number of its own is never skipped.
    return !hasIdentity && this.#rows > 1 && agreeing.length >= (isOneEnough ? 1 : Math.max(1, given.length));
  }

  #add(row: SourceRow): SourceRow {
    this.#rows++;
    for (const sum of this.#sums) {
      const amount = amountIn(row.cells[sum.column]);
      sum.all += amount;
      sum.section += amount;
    }
    return row;
  }
}

/** Close enough to compare sums with. Nothing that is stored passes through here. */
function amountIn(cell: Cell): number {
  if (cell instanceof NumberCell) return Number(cell.digits);
  if (typeof cell !== 'string') return 0;
  const plain = Number(cell);
  if (!Number.isNaN(plain)) return plain;
  const { dot, comma } = numberReadings(cell.replace(/[^\d.,-]/g, ''));
  return Number(dot ?? comma ?? 0);
}
