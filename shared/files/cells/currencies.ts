import type { Field } from '../../mapping/field.js';
import type { Remark } from '../../mapping/row.js';
import { quote } from '../../problem.js';
import { agree, plainCurrency, signOf } from '../../values/currency-names.js';
import { currencyIn } from '../../values/numbers.js';
import { isNumeric } from '../../values/value-type.js';
import { cellText } from '../cell-text.js';
import { squash } from '../headers.js';
import type { Reading } from '../reading.js';
import type { ColumnsSeen, PlacedLayout } from '../rows/columns-seen.js';
import { NumberCell } from '../source.js';
import type { Cell, Source, SourceRow } from '../source.js';

const currencyHeader = /^(price)?(currency(code)?|währung|waehrung|devise|moneda|divisa|valuta|munt|moeda)$/;

const maxCurrencies = 200;

type Amount = [field: Field, currency: string];

/** A column holds amounts of one currency. Nothing is converted, so the rows in another are rejected. */
export class Currencies {
  #main?: Map<Field, string>;
  #places = new WeakMap<PlacedLayout, { fields: [Field, number][]; currency: number } | undefined>();

  constructor(
    private readonly source: Source,
    private readonly columns: ColumnsSeen,
    private readonly reading: Reading,
  ) {}

  /** The currencies that a row names: beside its amounts, or in a column of their own. Most rows name none. */
  in({ header, cells }: SourceRow): Amount[] {
    const places = this.#placesIn(this.columns.layoutOf(header));
    if (!places) return [];
    const ofRow = places.currency < 0 ? '' : cellText(cells[places.currency]).trim().slice(0, 20);
    const amounts: Amount[] = [];
    for (const [field, column] of places.fields) {
      const cell = cells[column];
      const written = currencyOf(cell) ?? (field.label === 'listPrice' ? ofRow : '');
      if (written) amounts.push([field, plainCurrency(written)]);
    }
    return amounts;
  }

  async errorsIn(amounts: Amount[]): Promise<Remark[]> {
    const main = (this.#main ??= await this.#survey());
    return amounts.flatMap(([field, currency]) => {
      const usual = main.get(field) ?? currency;
      if (agree(usual, currency)) return [];
      const message = `${field.label} is in ${quote(currency)}, and other rows are in ${quote(usual)}. A column holds one currency, so convert it.`;
      return { field: field.label, code: 'other_currency', message };
    });
  }

  #placesIn(layout: PlacedLayout): { fields: [Field, number][]; currency: number } | undefined {
    if (this.#places.has(layout)) return this.#places.get(layout);
    const { columns, present, indexOf } = layout;
    const currency = columns.findIndex(({ column, note }) => !note && currencyHeader.test(squash(column)));
    // Tables that store each product's currency can hold several.
    const storesCurrency = [...this.reading.model.fields.keys()].some((name) => /currency/i.test(name));
    const fields = present
      .filter(({ type }) => isNumeric(type.kind))
      .map((field): [Field, number] => [field, indexOf.get(field.label) ?? -1]);
    this.#places.set(layout, storesCurrency || columns[currency]?.field ? undefined : { fields, currency });
    return this.#places.get(layout);
  }

  /** The most frequent currency of each column, and of equally frequent ones the first. */
  async #survey(): Promise<Map<Field, string>> {
    const counts = new Map<Field, Map<string, number>>();
    for await (const rows of this.source.rows()) {
      for (const [field, currency] of rows.flatMap((row) => (row.defect ? [] : this.in(row)))) {
        const ofField = counts.get(field) ?? new Map<string, number>();
        if (ofField.has(currency) || ofField.size < maxCurrencies)
          ofField.set(currency, (ofField.get(currency) ?? 0) + 1);
        counts.set(field, ofField);
      }
    }
    return new Map([...counts].map(([field, ofField]) => [field, mostFrequent(ofField)]));
  }
}

function currencyOf(cell: Cell): string | undefined {
  if (cell instanceof NumberCell) return cell.currency;
  return typeof cell === 'string' && /[^\d., ]/.test(cell) ? currencyIn(cell.trim()) : undefined;
}

/** A code wins over a sign that agrees with it, since it says more. */
function mostFrequent(counts: Map<string, number>): string {
  const ranked = [...counts].sort(([, a], [, b]) => b - a).map(([currency]) => currency);
  const [first = ''] = ranked;
  return ranked.find((currency) => signOf(currency) === first) ?? first;
}
