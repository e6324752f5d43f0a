import { trimEdges } from '../../values/invisible.js';
import { cellText } from '../cell-text.js';
import { squash } from '../headers.js';
import type { Cell } from '../source.js';
import type { Option } from './shop.js';

type Pair = [name: number | undefined, value: number];

/** Finds a shop's columns by the patterns of its dialect. */
export class ShopHeader {
  #keys: string[];
  #found = new Map<string, number[]>();
  #pairs = new Map<string, Pair[]>();

  constructor(names: readonly string[]) {
    // A feed that was turned into a table keeps its XML prefix.
    this.#keys = names.map((name) => squash(name.replace(/^g:/, '')));
  }

  columnsOf({ source }: RegExp): number[] {
    let columns = this.#found.get(source);
    if (!columns) {
      const whole = new RegExp(`^(?:${source})$`);
      columns = this.#keys.flatMap((key, column) => (whole.test(key) ? column : []));
      this.#found.set(source, columns);
    }
    return columns;
  }

  /** Each column of values with the column of names that has its number, in the order of the numbers. */
  pairsOf(names: RegExp, values: RegExp): Pair[] {
    const key = `${names.source} ${values.source}`;
    let pairs = this.#pairs.get(key);
    if (!pairs) {
      const nameColumns = new Map(this.columnsOf(names).map((column) => [this.#numberOf(column), column]));
      pairs = this.columnsOf(values)
        .toSorted((a, b) => this.#numberOf(a) - this.#numberOf(b))
        .map((column): Pair => [nameColumns.get(this.#numberOf(column)), column]);
      this.#pairs.set(key, pairs);
    }
    return pairs;
  }

  /** The 2 of `Option2 Name`. */
  #numberOf(column: number): number {
    return Number(/\d+/.exec(this.#keys[column] ?? '')?.[0]);
  }

  has(...patterns: RegExp[]): boolean {
    return patterns.every((pattern) => this.columnsOf(pattern).length > 0);
  }
}

export class ShopRow {
  constructor(
    private readonly header: ShopHeader,
    readonly cells: Cell[],
    readonly line?: number,
  ) {}

  at(column: number | undefined): string {
    return trimEdges(cellText(this.cells[column ?? -1]));
  }

  /** The cell in the first column that the pattern finds. */
  text(pattern: RegExp): string {
    return this.at(this.header.columnsOf(pattern)[0]);
  }

  hasAny(pattern: RegExp): boolean {
    return this.header.columnsOf(pattern).some((column) => this.at(column) !== '');
  }

  /** From pairs of columns, such as `Option1 Name` and `Option1 Value`. */
  options(names: RegExp, values: RegExp): Option[] {
    return this.header
      .pairsOf(names, values)
      .map(([name, value]) => ({ name: this.at(name), value: this.at(value) }));
  }
}
