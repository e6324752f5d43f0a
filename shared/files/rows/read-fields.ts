import type { Field } from '../../mapping/field.js';
import { unitFields } from '../../mapping/known-fields.js';
import { quote } from '../../problem.js';
import { Fault } from '../../values/faults.js';
import { splitUnit } from '../../values/numbers.js';
import { weightUnits } from '../../values/units.js';
import type { Column } from '../columns.js';
import { squash } from '../headers.js';
import { isBlank } from '../source.js';
import type { Cell } from '../source.js';
import type { RowBuilder } from './row-builder.js';

/** A row's cells by the label of the field that they were matched to. */
export interface Cells {
  of(field: string): Cell;
  /** For a part of a list's items: its cell in each group of columns, by the group's number. */
  ofItems(field: string): [group: number, cell: Cell][];
  column(field: string): Column | undefined;
  /** The product's own fields that have a column. */
  present: Field[];
}

const pluralHeader = /cat[eé]gor(ies|[ií]as|ie[eë]n)|kategorien/i;

export function readFields(cells: Cells, builder: RowBuilder): void {
  const units: [field: Field, unit: string | undefined][] = [];
  const nested: Field[] = [];
  for (const field of cells.present) {
    const { label, words, isPath } = field;
    if (words.splitsInto || isPath) nested.push(field);
    else if (Object.hasOwn(unitFields, label)) units.push([field, readMeasure(field, cells, builder)]);
    else readField(field, cells, builder);
  }
  // These fill a second field, whose own cell has been read by now.
  for (const [field, unit] of units) implyUnit(field, unit, builder);
  for (const field of nested) readLevels(field, cells, builder);
}

function readField(field: Field, cells: Cells, builder: RowBuilder): void {
  set(field, cells.of(field.label), builder);
  const error = builder.row.errors?.at(-1);
  if (error?.field !== field.label || builder.row.line === undefined) return;
  const column = cells.column(field.label)?.column;
  if (!column) return;
  // Shops have a "Style" or a "Class" too, and mean something else by it. Their SKUs may be longer than ours.
  const mayMeanOther =
    field.choices ?? field.pattern ?? (error.code === 'too_long' && squash(column) !== squash(field.label));
  if (mayMeanOther && !builder.isRequired(field))
    error.message += ` To load the file without this column, use the option map=${column}:`;
}

function set(field: Field, cell: Cell, builder: RowBuilder): void {
  const value = builder.read(field, cell);
  // A number that is made when it is left out cannot be cleared either.
  if (value === undefined || (value === null && field.words.make === 'code')) return;
  builder.row.values[field.name] = value;
}

function unitFieldOf({ label }: Field, { reading }: RowBuilder): Field | undefined {
  return reading.model.fields.get(unitFields[label] ?? '');
}

/** Gives the unit that the cell or its header names. With no field for a unit, `1.5 kg` is not a number. */
function readMeasure(field: Field, cells: Cells, builder: RowBuilder): string | undefined {
  const cell = cells.of(field.label);
  const mayHaveUnit = field.label === 'weight' && field.type.kind !== 'text' && unitFieldOf(field, builder);
  const { number, word = '' } = splitUnit(mayHaveUnit && typeof cell === 'string' ? cell.trim() : '');
  const unit = Object.hasOwn(weightUnits, word) ? weightUnits[word] : undefined;
  set(field, unit ? number : cell, builder);
  return unit ?? cells.column(field.label)?.unit;
}

function implyUnit(measure: Field, unit: string | undefined, builder: RowBuilder): void {
  const { values } = builder.row;
  const field = unitFieldOf(measure, builder);
  if (!field || !unit || !values[measure.name]) return;
  const implied = builder.read(field, unit);
  const given = (values[field.name] ??= implied);
  if (typeof given !== 'string' || given.toUpperCase() === String(implied).toUpperCase()) return;
  builder.fault(
    field.label,
    given,
    new Fault('invalid', `contradicts the unit ${unit} given with the value`),
  );
}

/** A path in a tree, or one of two levels that are two fields. */
function readLevels(field: Field, cells: Cells, builder: RowBuilder): void {
  const cell = cells.of(field.label);
  const lower = builder.reading.model.fields.get(field.words.splitsInto ?? '');
  const lowerCell = lower && cells.of(lower.label);
  if (typeof cell !== 'string' || !(isBlank(lowerCell) || lowerCell === null))
    return set(field, cell, builder);

  // Under a plural header a comma separates categories, and "\," is a comma within a name.
  const isPlural = field.label === 'category' && pluralHeader.test(cells.column(field.label)?.column ?? '');
  const text = isPlural ? cell.replaceAll('\\,', ',') : cell;
  const levels = text.split('>').map((level) => level.trim());
  if ((lower && levels.length > 2) || (isPlural && /(?<!\\),/.test(cell))) {
    const shape = lower ? ` with at most one ${lower.label}` : '';
    const message = `${quote(cell)} is not one ${field.label}${shape}, and was left out.`;
    const depth = lower ? ', or more than two levels' : '';
    builder.warn(
      { field: field.label, code: 'not_placed', message },
      `Some rows name several categories${depth}. Their ${field.label} was left out.`,
    );
    if (lower) delete builder.row.values[lower.name];
    return;
  }
  set(field, lower ? levels[0] : text, builder);
  if (lower && levels[1] !== undefined) set(lower, levels[1], builder);
}
