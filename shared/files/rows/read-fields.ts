import { quote } from '../../problem.js';
import { columnFieldNames } from '../../mapping/fields.js';
import type { FieldName, ProductField } from '../../mapping/fields.js';
import { weightUnits } from '../../values/units.js';
import type { Column } from '../columns.js';
import { isBlank } from '../source.js';
import type { Cell } from '../source.js';
import { Fault } from '../../values/faults.js';
import { splitUnit } from '../../values/numbers.js';
import type { RowBuilder } from './row-builder.js';

/** A row's cells by the field that they were matched to. */
export interface Cells {
  of(field: FieldName): Cell;
  column(field: FieldName): Column | undefined;
  /** Those of `plainFields` that have a column. */
  present: ProductField[];
}

/** The fields that are read with no regard to another cell. */
export const plainFields: ProductField[] = [
  ...columnFieldNames.filter((field) => field !== 'weight'),
  'model',
];

export function readFields(cells: Cells, builder: RowBuilder): void {
  for (const field of cells.present) set(field, cells.of(field), builder);
  if (builder.row.values.productNumber === null) delete builder.row.values.productNumber;
  if (builder.row.values.size) implyUnit('sizeUnit', cells.column('size')?.unit, builder);
  if (cells.column('weight')) readWeight(cells, builder);
  readCategory(cells, builder);
}

function set(field: ProductField, cell: Cell, builder: RowBuilder): void {
  const value = builder.read(field, cell);
  if (value !== undefined) builder.row.values[field] = value;
}

function readWeight(cells: Cells, builder: RowBuilder): void {
  const cell = cells.of('weight');
  const { number, word = '' } = splitUnit(typeof cell === 'string' ? cell.trim() : '');
  const unit = Object.hasOwn(weightUnits, word) ? weightUnits[word] : undefined;
  set('weight', unit ? number : cell, builder);

  const { values } = builder.row;
  // Shops write 0 for "unknown".
  if (values.weight === '0.00') values.weight = null;
  if (values.weight) implyUnit('weightUnit', unit ?? cells.column('weight')?.unit, builder);
}

function implyUnit(field: 'sizeUnit' | 'weightUnit', unit: string | undefined, builder: RowBuilder): void {
  if (!unit) return;
  const given = (builder.row.values[field] ??= unit);
  if (given === unit) return;
  builder.fault(
    field,
    String(given),
    new Fault('invalid', `contradicts the unit ${unit} given with the value`),
  );
}

function readCategory(cells: Cells, builder: RowBuilder): void {
  const [category, subcategory] = [cells.of('category'), cells.of('subcategory')];
  if (typeof category !== 'string' || !(isBlank(subcategory) || subcategory === null)) {
    set('category', category, builder);
    set('subcategory', subcategory, builder);
    return;
  }

  const levels = category.split('>').map((level) => level.trim());
  // Under a plural header a comma separates categories, and "\," is a comma within a name.
  const isPlural = /categories/i.test(cells.column('category')?.column ?? '');
  if (levels.length > 2 || (isPlural && /(?<!\\),/.test(category))) {
    const message = `${quote(category)} is not one category with at most one subcategory, and was left out.`;
    builder.warn(
      { field: 'category', code: 'not_placed', message },
      'Some rows name several categories, or more than two levels. Their category was left out.',
    );
    return;
  }
  const [parent, child] = isPlural ? levels.map((level) => level.replaceAll('\\,', ',')) : levels;
  set('category', parent, builder);
  set('subcategory', child ?? subcategory, builder);
}
