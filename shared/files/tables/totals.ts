import { quote } from '../../problem.js';
import { numberReadings } from '../../values/numbers.js';
import { cellText } from '../cell-text.js';
import { saysNothing } from '../cells/read-value.js';
import type { Column } from '../columns.js';
import { looksNumeric } from '../formats/table.js';
import type { Reading } from '../reading.js';
import { NumberCell, isBlank } from '../source.js';
import type { Cell, SourceRow } from '../source.js';

const totalWord =
  '(?:grand |sub[- ]?|sous-)?(?:totals?|totaal|totale|totales|totaux)(?: g[eé]n[eé]ral| geral| complessivo)?|' +
  '(?:gesamt|zwischen|end)?summe|gesamt(?:ergebnis)?|insgesamt|eindtotaal';
/** These could also be what a product is called. */
const vagueWord =
  'sum|somme|suma|soma|somma|ergebnis|average|durchschnitt|mittelwert|moyenne|promedio|gemiddelde';
const word = `${totalWord}|${vagueWord}`;
const alone = (words: string): RegExp => new RegExp(`^(?:${words})(?: ?\\(.*\\))?[ :=]*$`, 'i');
const onlyTheWord = alone(word);
const plainlyTotal = alone(totalWord);
const hasTheWord = new RegExp(`^(?:${word})[ :]|[ -](?:${word}):?$`, 'i');
const anyWord = new RegExp(word, 'i');

const namedInWarnings = 5;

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
    numericColumns: number[],
    private readonly reading: Reading,
  ) {
    this.#sums = numericColumns.map((column) => ({ column, all: 0, section: 0 }));
    this.#numberColumn = columns.findIndex(({ field }) => field === 'productNumber');
    this.#nameColumn = columns.findIndex(({ field }) => field === 'name');
  }

  /** The row, unless it is one of totals. */
  keep(row: SourceRow): SourceRow | undefined {
    const label = this.#labelOf(row.cells);
    if (label === undefined) return this.#add(row);
    const isOnlyTheWord = onlyTheWord.test(label);
    if (
      this.#agreesWith(row.cells, isOnlyTheWord) ||
      (plainlyTotal.test(label) && this.#lacksIdentity(row.cells))
    ) {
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

  /** A name or a number that is just the word, or the row's one text beside its figures if that has the word. */
  #labelOf(cells: Cell[]): string | undefined {
    const candidates = [
      cells[this.#nameColumn],
      cells[this.#numberColumn],
      cells.find((cell) => !isBlank(cell)),
    ];
    const found = candidates.find(
      (cell) => typeof cell === 'string' && cell.length <= 80 && anyWord.test(cell),
    );
    if (typeof found !== 'string') return undefined;
    const label = found.trim();
    if (onlyTheWord.test(label) && candidates.indexOf(found) < 2) return label;
    const isFigure = (cell: Cell): boolean =>
      cell === found || /^\W*(\d|$)/.test(cellText(cell)) || looksNumeric(cell);
    return (onlyTheWord.test(label) || hasTheWord.test(label)) && cells.every(isFigure) ? label : undefined;
  }

  #lacksIdentity(cells: Cell[]): boolean {
    const isMissing = (column: number): boolean =>
      isBlank(cells[column]) || saysNothing(cellText(cells[column]));
    return [this.#numberColumn, this.#nameColumn].some((column) => column >= 0 && isMissing(column));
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
