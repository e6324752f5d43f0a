import { valuesOf } from './column-types.js';
import { itemLabelOf, nothingIn } from './random-schema.js';

/** Parents come first. A name recurs under several parents, but a root's never does, so that no path is in doubt. */
const paths = [
  'Bikes',
  "Kid's",
  'Bikes > Road',
  "Kid's > Road",
  'Bikes > Road > 自転車',
  'Bikes > Road > Road',
];
const itemNumbers = [0, 1, 2, 3, 4];

/** The values that name a lookup's rows. */
export function lookupChoices({ parent, label }) {
  return parent ? paths : itemNumbers.map(label.type.nth);
}

/** Makes the input for a schema. */
export class RowMaker {
  #lookupRows = new Map();

  constructor(dice, { engine, product }) {
    this.dice = dice;
    this.engine = engine;
    this.product = product;
  }

  /** A product that is stored may leave out anything but its label. A new one has all that is required. */
  row(number, isStored = false) {
    const { label } = this.product;
    return { [label.field]: label.type.nth(number), ...this.#fields(this.product, isStored) };
  }

  /** Products that differ in their labels alone. From 100 rows on, a value that all share is sent to SQL Server once. */
  crowd(isStored = false) {
    const { label } = this.product;
    const row = this.row(0, isStored);
    return Array.from({ length: 100 }, (_, index) => ({
      ...row,
      [label.field]: label.type.nth(100 + index),
    }));
  }

  #fields(table, isStored) {
    const { dice } = this;
    const fields = {};
    for (const { field, type, presence } of table.columns) {
      if ((isStored || presence !== 'required') && dice.chance(35)) continue;
      const isCleared = presence === 'nullable' && dice.chance(20);
      fields[field] = isCleared ? null : dice.oneOf(valuesOf(type, this.engine));
    }
    for (const lookup of table.lookups) {
      if (lookup === table.link || ((isStored || !lookup.isRequired) && dice.chance(35))) continue;
      const isCleared = !lookup.isRequired && dice.chance(20);
      Object.assign(fields, isCleared ? nothingIn(lookup.table) : dice.oneOf(this.#rowsOf(lookup.table)));
    }
    for (const child of table.children) {
      if (dice.chance(25)) continue;
      if (child.each) fields[child.each] = this.#items(child);
      else Object.assign(fields, this.#fields(child, false));
    }
    return fields;
  }

  #items(list) {
    const { field, type } = itemLabelOf(list);
    const labels = list.link ? lookupChoices(list.link.table) : itemNumbers.map(type.nth);
    const chosen = this.dice.someOf(labels, 0, 4);
    if (field === '.') return chosen;
    return chosen.map((label) => ({ [field]: label, ...this.#fields(list, false) }));
  }

  /** Every product describes a lookup's row alike. */
  #rowsOf(table) {
    if (!this.#lookupRows.has(table)) {
      const rows = lookupChoices(table).map((label) => ({
        [table.label.field]: label,
        ...this.#fields(table, false),
      }));
      this.#lookupRows.set(table, [...rows, ...namesakes(table, rows)]);
    }
    return this.#lookupRows.get(table);
  }
}

/** Where a row is matched by its own lookup too, as an album by its artist, another can have the same name. */
function namesakes({ match, label, lookups }, [first, ...others]) {
  if (match.length === 1) return [];
  const { field } = lookups[0].table.label;
  const other = others.find((row) => row[field] !== first[field]);
  return other ? [{ ...other, [label.field]: first[label.field] }] : [];
}
