import { quote } from '../../problem.js';
import { columnFieldNames } from '../../mapping/fields.js';
import type { FieldName, ProductField } from '../../mapping/fields.js';
import { weightUnits } from '../../values/units.js';
import type { Column } from '../columns.js';
import { isBlank } from '../source.js';
import type { Cell } from '../source.js';
import { Fault } from '../../values/faults.js';
import { splitUnit } from '../../values/numbers.js';
import type { Draft } from './draft.js';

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

export function readFields(cells: Cells, draft: Draft): void {
  for (const field of cells.present) set(field, cells.of(field), draft);
  if (draft.row.values.productNumber === null) delete draft.row.values.productNumber;
  if (draft.row.values.size) implyUnit('sizeUnit', cells.column('size')?.unit, draft);
  if (cells.column('weight')) readWeight(cells, draft);
  readCategory(cells, draft);
}

function set(field: ProductField, cell: Cell, draft: Draft): void {
  const value = draft.read(field, cell);
  if (value !== undefined) draft.row.values[field] = value;
}

function readWeight(cells: Cells, draft: Draft): void {
  const cell = cells.of('weight');
  const { number, word = '' } = splitUnit(typeof cell === 'string' ? cell.trim() : '');
  const unit = Object.hasOwn(weightUnits, word) ? weightUnits[word] : undefined;
  set('weight', unit ? number : cell, draft);

  const { values } = draft.row;
  // Shops write 0 for "unknown".
  if (values.weight === '0.00') values.weight = null;
  if (values.weight) implyUnit('weightUnit', unit ?? cells.column('weight')?.unit, draft);
}

function implyUnit(field: 'sizeUnit' | 'weightUnit', unit: string | undefined, draft: Draft): void {
  if (!unit) return;
  const given = (draft.row.values[field] ??= unit);
  if (given === unit) return;
  draft.fault(
    field,
    String(given),
    new Fault('invalid', `contradicts the unit ${unit} given with the value`),
  );
}

function readCategory(cells: Cells, draft: Draft): void {
  const [category, subcategory] = [cells.of('category'), cells.of('subcategory')];
  if (typeof category !== 'string' || !(isBlank(subcategory) || subcategory === null)) {
    set('category', category, draft);
    set('subcategory', subcategory, draft);
    return;
  }

  const levels = category.split('>').map((level) => level.trim());
  // Under a plural header a comma separates categories, and "\," is a comma within a name.
  const isPlural = /categories/i.test(cells.column('category')?.column ?? '');
  if (levels.length > 2 || (isPlural && /(?<!\\),/.test(category))) {
    const message = `${quote(category)} is not one category with at most one subcategory, and was left out.`;
    draft.warn(
      { field: 'category', code: 'not_placed', message },
      'Some rows name several categories, or more than two levels. Their category was left out.',
    );
    return;
  }
  const [parent, child] = isPlural ? levels.map((level) => level.replaceAll('\\,', ',')) : levels;
  set('category', parent, draft);
  set('subcategory', child ?? subcategory, draft);
}
