import { fitField, foldedValues } from '../../mapping/field.js';
import type { Field, Values } from '../../mapping/field.js';
import type { Row } from '../../mapping/row.js';
import { findsProduct } from '../../mapping/rules.js';
import { Fault } from '../../values/faults.js';
import { cellText } from '../cell-text.js';
import { formerColumnOf } from '../columns.js';
import { unifyLineEnds } from '../formats/text.js';
import type { Reading } from '../reading.js';
import type { SourceRow } from '../source.js';
import { FirstRows, keyOf } from './first-rows.js';

/**
 * Releases up to 0.4.0 stored a variant under its parent's title, a guarded code with its apostrophe, and no number
 * at all where they did not know its header. A row brings those values along, so that it still finds its product.
 */
export class FormerKeys {
  #fields: Field[];
  #columns = new WeakMap<readonly string[], (number | undefined)[]>();
  #firstRows = new FirstRows();

  constructor(private readonly reading: Reading) {
    const { model, options } = reading;
    const matches = options.mode === 'insert' || options.match ? [] : model.product.match;
    this.#fields = [...new Set(matches.flatMap(({ fields }) => fields))];
  }

  addTo(row: Row, sourceRow: SourceRow): void {
    const formerly = this.#fields.length > 0 && this.#differences(row, sourceRow);
    if (!formerly) return;
    const { model, options } = this.reading;
    const values = { ...row.values, ...formerly };
    const match = model.product.match.find((each) => findsProduct(each, values));
    if (!match) return;
    const folded = foldedValues(match.fields, values);
    const isFoundAnyway =
      match === model.product.match.find((each) => findsProduct(each, row.values)) &&
      folded === foldedValues(match.fields, row.values);
    // A title alone may by now be another product's name, which is too weak a reason to delete it.
    if (isFoundAnyway || (options.mode === 'delete' && match.fields.some(({ label }) => label === 'name')))
      return;

    // Of several rows with one title, only the first was stored.
    const key = keyOf(`${model.product.match.indexOf(match)}:${folded}`);
    if (this.#firstRows.get(key)) return;
    this.#firstRows.add(key, row.row);
    row.formerly = formerly;
  }

  #differences({ values }: Row, { header, cells, formerCells = cells }: SourceRow): Values | undefined {
    const columns = this.#columnsIn(header);
    let differences: Values | undefined;
    for (const [at, field] of this.#fields.entries()) {
      const text = cellText(formerCells[columns[at] ?? -1]).trim();
      const now = values[field.name] ?? '';
      if (text === now || (text !== '' && field.type.kind !== 'text')) continue;
      const former = text === '' ? null : fitField(field, unifyLineEnds(text));
      // Such a row was rejected.
      if (former instanceof Fault) return undefined;
      if (former !== now) (differences ??= {})[field.name] = former;
    }
    return differences;
  }

  #columnsIn(header: readonly string[]): (number | undefined)[] {
    const columns =
      this.#columns.get(header) ??
      this.#fields.map(({ label }) => formerColumnOf(label, header, this.reading));
    this.#columns.set(header, columns);
    return columns;
  }
}
